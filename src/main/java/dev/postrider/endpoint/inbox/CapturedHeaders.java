package dev.postrider.endpoint.inbox;

import dev.postrider.endpoint.CustomHeaders;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.HeadersOut;
import dev.postrider.endpoint.SecretReads;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.wire.egress.Header;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The headers of a captured request, without the values of credentials. Stored sealed.
 *
 * @param scriptOutput whether a script with variables may have made the request; null if that was not known when it
 *     arrived, or if an older node took it
 */
record CapturedHeaders(List<Header> headers, @Nullable Boolean scriptOutput) {
    private static final Pattern HARMLESS = Pattern.compile(
            "host|content-(?:type|length)|(?:webhook|svix)-(?:id|timestamp|signature)", Pattern.CASE_INSENSITIVE);

    /** An endpoint can give these a value of its own. */
    private static final Pattern USUAL =
            Pattern.compile("accept: \\*/\\*|user-agent: Postrider/\\d", Pattern.CASE_INSENSITIVE);

    static CapturedHeaders of(List<Header> received, @Nullable Boolean scriptOutput) {
        return new CapturedHeaders(
                received.stream()
                        .map(header -> isCredential(header.name()) ? new Header(header.name(), "") : header)
                        .toList(),
                scriptOutput);
    }

    /** As in the API, the value of a custom header is a secret. */
    HeadersOut shownTo(Caller caller, Endpoint endpoint, SecretReads reads) {
        boolean anyCustom = headers.stream().anyMatch(header -> !isHarmless(header) && !isCredential(header.name()));
        boolean seesSecrets = reads.allow(caller, endpoint.subject(), SecretReads.Kind.HEADERS, anyCustom);
        HeadersOut shown = new HeadersOut(new LinkedHashMap<>(), new ArrayList<>());
        for (Header header : headers) {
            if (isHarmless(header) || (seesSecrets && !isCredential(header.name()))) {
                shown.headers().merge(header.name(), header.value(), (first, next) -> first + ", " + next);
            } else {
                shown.sensitive().add(header.name());
            }
        }
        return shown;
    }

    private static boolean isHarmless(Header header) {
        return HARMLESS.matcher(header.name()).matches()
                || USUAL.matcher(header.name() + ": " + header.value()).matches();
    }

    private static boolean isCredential(String name) {
        return CustomHeaders.isSensitive(name) || name.equalsIgnoreCase("cookie");
    }
}
