package dev.postrider.wire.signing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A template is split as a regular expression would split it, and one that is accepted signs what it says. */
public final class SignatureTemplateFuzzer {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{[\\p{L}_&&[\\x{0}-\\x{ffff}]]+}");

    private SignatureTemplateFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String template = new String(input, UTF_8);
        List<String> parts = SignatureTemplate.parts(template);
        assertThat(String.join("", parts)).isEqualTo(template);
        assertThat(parts.stream().filter(PLACEHOLDER.asMatchPredicate()).toList())
                .isEqualTo(PLACEHOLDER
                        .matcher(template)
                        .results()
                        .map(MatchResult::group)
                        .toList());

        check(template, "{signature}");
        check("{body}", template);
    }

    private static void check(String signs, String value) {
        LegacySignature scheme;
        try {
            scheme = new LegacySignature("secret", "x-signature", signs, Encoding.HEX, value, null, null);
        } catch (InvalidFieldException e) {
            return;
        }
        String signature = HexFormat.of()
                .formatHex(HmacSha256.keyedWith("secret".getBytes(UTF_8))
                        .doFinal(filled(signs).replace("{body}", "[]").getBytes(UTF_8)));
        assertThat(scheme.headers("1", "a", 2, "[]".getBytes(UTF_8)).get(0).getValue())
                .isEqualTo(filled(value).replace("{signature}", signature))
                .matches("[ -~]+");
    }

    private static String filled(String template) {
        return template.replace("{id}", "1").replace("{timestamp}", "2");
    }
}
