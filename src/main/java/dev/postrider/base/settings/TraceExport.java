package dev.postrider.base.settings;

import java.net.URI;
import java.util.Map;

/**
 * Where traces go.
 *
 * @param url takes OTLP over HTTP, and includes the path
 * @param samplePercent the share of the traces that begin here to be kept
 */
public record TraceExport(URI url, Map<String, String> headers, int samplePercent) {
    private static final String PATH = "/v1/traces";

    static URI url(String text) {
        URI base = UrlParsers.base(text);
        return base.getPath().endsWith(PATH) ? base : URI.create(base + PATH);
    }

    static Map.Entry<String, String> header(String text) {
        if (!text.matches("[\\w.-]+=[ -~]+")) {
            throw new Malformed("must be name=value in printable ASCII");
        }
        int equals = text.indexOf('=');
        return Map.entry(text.substring(0, equals), text.substring(equals + 1));
    }

    /** Leaves out the headers, which hold credentials. */
    @Override
    public String toString() {
        return url.toString();
    }
}
