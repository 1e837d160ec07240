package dev.postrider.dispatch.attempt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.base.json.BodyCharsets;
import dev.postrider.wire.egress.Egress;
import dev.postrider.wire.egress.Header;
import dev.postrider.wire.egress.RequestOutcome;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is stored and shown of the other side's answer. */
public final class ResponseText {

    private static final int LONGEST_UTF8_SEQUENCE = 4;

    private ResponseText() {}

    /** The body as text, or in base64 if it is not UTF-8; without an answer, the error. */
    public static String of(RequestOutcome exchange) {
        if (!(exchange instanceof RequestOutcome.Answered answer)) {
            return ((RequestOutcome.Failed) exchange).detail().replace('\0', ' ');
        }
        byte[] body = answer.body();
        // The cap may have cut a character in two.
        for (int cut = 0; cut < (answer.truncated() ? LONGEST_UTF8_SEQUENCE : 1) && cut <= body.length; cut++) {
            byte[] kept = cut == 0 ? body : Arrays.copyOf(body, body.length - cut);
            String text = new String(kept, UTF_8);
            if (text.indexOf(0) < 0 && BodyCharsets.isUtf8(kept)) {
                return text;
            }
        }
        return Base64.getEncoder().encodeToString(body);
    }

    /** One header per line, as many as fit. Cookies are credentials, so their values are left out. */
    public static @Nullable String headers(RequestOutcome exchange) {
        if (!(exchange instanceof RequestOutcome.Answered answer)) {
            return null;
        }
        StringBuilder lines = new StringBuilder();
        for (Header header : answer.headers()) {
            String value = header.name().equalsIgnoreCase("set-cookie") ? "" : header.value();
            if (lines.length() + header.name().length() + value.length() < Egress.MAX_RESPONSE_HEADER_CHARACTERS) {
                lines.append(header.name()).append(':').append(value).append('\n');
            }
        }
        return lines.toString().replace('\0', ' ');
    }

    /** Reads back what {@link #headers} wrote. */
    public static List<List<String>> parseHeaders(String lines) {
        return lines.lines().map(line -> List.of(line.split(":", 2))).toList();
    }
}
