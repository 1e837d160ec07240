package dev.postrider.endpoint;

import dev.postrider.wire.egress.Header;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "EndpointHeadersOut", description = "An endpoint's custom headers.")
public record HeadersOut(
        @Schema(required = true, description = "Values by name.", examples = "{\"X-Team\": \"payments\"}")
        Map<String, String> headers,

        @Schema(
                required = true,
                description =
                        "The names of those whose values are not shown: credentials, or all of them to a caller who may not see secrets.")
        List<String> sensitive) {

    /** {@link SecretReads} says whether the values may be shown. */
    public static HeadersOut of(List<Header> all, boolean withValues) {
        HeadersOut shown = new HeadersOut(new LinkedHashMap<>(), new ArrayList<>());
        for (Header header : all) {
            if (withValues && !CustomHeaders.isSensitive(header.name())) {
                shown.headers.put(header.name(), header.value());
            } else {
                shown.sensitive.add(header.name());
            }
        }
        return shown;
    }
}
