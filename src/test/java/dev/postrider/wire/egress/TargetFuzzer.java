package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import inet.ipaddr.IPAddressString;
import java.net.URI;
import java.net.URISyntaxException;

/** A URL is refused in our own words, or has a stable normal form that other parsers read as we do. */
public final class TargetFuzzer {
    private TargetFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String text = new String(input, UTF_8);
        check(text);
        check("https://" + text);
        assertThat(PercentEncoding.decode(PercentEncoding.encode(text.replace("%", "%25"))))
                .isEqualTo(text.getBytes(UTF_8));
    }

    private static void check(String text) {
        Target target;
        try {
            target = Target.parse(text);
        } catch (IllegalArgumentException e) {
            assertThat(e.getMessage()).startsWith("The URL");
            return;
        }
        assertThat(target.urlWithCredentials()).matches("[!-~]+").doesNotContain("#");
        assertThat(Target.parse(target.urlWithCredentials())).isEqualTo(target);
        assertThat(Target.parse(target.url()).hasCredentials()).isFalse();

        // The guard must see every address that a resolver would take for one.
        IPAddressString host = new IPAddressString(target.host());
        if (target.literalAddress() != null) {
            assertThat(host.getAddress().getBytes())
                    .isEqualTo(target.literalAddress().getAddress());
        } else if (target.host().matches("[0-9.]+")) {
            assertThat(host.getAddress()).isNull();
        }

        try {
            URI reference = new URI(target.urlWithCredentials()).parseServerAuthority();
            assertThat(reference.getHost() + (reference.getPort() < 0 ? "" : ":" + reference.getPort()))
                    .isEqualTo(target.authority());
        } catch (URISyntaxException e) {
            // It refuses much that receivers use.
        }
    }
}
