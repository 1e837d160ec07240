package dev.postrider.base.settings;

import java.net.URI;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where traces go.
 *
 * @param url takes OTLP over HTTP, and includes the path
 * @param samplePercent the share of the traces that begin here to be kept
 */
public record TraceExport(URI url, Map<String, String> headers, int samplePercent) {
    private static final String PATH = "/v1/traces";
    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");

    static URI url(String text) {
        URI base = UrlParsers.base(text);
        return base.getPath().endsWith(PATH) ? base : URI.create(base + PATH);
    }

    static Map.Entry<String, String> header(String text) {
        if (!text.matches("[\\w.-]+=[ -~]+")) {
            throw new Malformed("must be name=value in printable ASCII");
        }
        int equals = text.indexOf('=');
        return Map.entry(text.substring(0, equals), decoded(text.substring(equals + 1)));
    }

    /** A value that is not the encoding of printable ASCII was not meant as one, and must never become a line break. */
    private static String decoded(String value) {
        String decoded = ESCAPE.matcher(value)
                .replaceAll(escape ->
                        Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(escape.group(1)))));
        boolean strayPercent = ESCAPE.matcher(value).replaceAll("").contains("%");
        return strayPercent || !decoded.matches("[ -~]+") ? value : decoded;
    }

    /** Leaves out the headers, which hold credentials. */
    @Override
    public String toString() {
        return url.toString();
    }
}
