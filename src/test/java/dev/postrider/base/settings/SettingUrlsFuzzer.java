package dev.postrider.base.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.util.function.UnaryOperator;

/** A URL in a setting is malformed, or gives a value that reads the same again. Any password can be written. */
public final class SettingUrlsFuzzer {
    private SettingUrlsFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String text = new String(input, UTF_8);
        isStable(text, url -> DatabaseUrl.parse(url, 1, false).jdbcUrl().replace("+", "%20"));
        isStable(text, UrlParsers::origin);
        isStable(text, url -> UrlParsers.base(url).toString());
        isStable(text, url -> UrlParsers.proxy(url).toString());
        isStable(text, url -> UrlParsers.smtp(url).toString());
        isStable(text, host -> {
            assertThat(UrlParsers.local(UrlParsers.host(host), 1).getPort()).isEqualTo(1);
            return UrlParsers.host(host);
        });

        String encoded = URLEncoder.encode(text, UTF_8).replace("+", "%20");
        Database database = DatabaseUrl.parse("postgres://u" + encoded + ":" + encoded + "@host/name", 1, false);
        assertThat(database.user()).isEqualTo("u" + text);
        assertThat(database.password()).isEqualTo(text);
        assertThat(database.jdbcUrl())
                .isEqualTo(DatabaseUrl.parse("postgres://host/name", 1, false).jdbcUrl());
    }

    private static void isStable(String text, UnaryOperator<String> parser) {
        String value;
        try {
            value = parser.apply(text);
        } catch (Malformed e) {
            return;
        }
        assertThat(parser.apply(value)).isEqualTo(value);
    }
}
