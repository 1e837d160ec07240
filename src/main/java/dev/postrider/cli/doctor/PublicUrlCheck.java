package dev.postrider.cli.doctor;

import dev.postrider.base.settings.Settings;
import dev.postrider.tenancy.access.RequestId;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Whether the links that tenants give their customers lead to Postrider. */
final class PublicUrlCheck {
    private static final Pattern LOOPBACK = Pattern.compile("(?i)localhost|127(\\.\\d+){3}|\\[?::1]?");

    private PublicUrlCheck() {}

    static List<Finding> findings(Settings settings, Duration patience) throws InterruptedException {
        return Stream.concat(
                        ofForm(settings.publicUrl(), settings.host()).stream(),
                        Stream.of(ask(settings.publicUrl(), patience)))
                .toList();
    }

    static Optional<Finding> ofForm(URI url, String listeningOn) {
        boolean local = LOOPBACK.matcher(url.getHost()).matches();
        if (local && !LOOPBACK.matcher(listeningOn).matches()) {
            return Optional.of(Finding.warning(
                    "The server listens for other machines, but its links begin with " + url
                            + ", which works only on this one.",
                    "Set POSTRIDER_PUBLIC_URL to the address that customers' browsers use."));
        }
        if (!local && url.getScheme().equals("http")) {
            return Optional.of(Finding.warning(
                    url + " is plain HTTP, so keys and portal tokens cross the network unencrypted.",
                    "Put a proxy with TLS in front, and set POSTRIDER_PUBLIC_URL to its https:// address."));
        }
        return Optional.empty();
    }

    /** No answer is only a warning: no node may run yet, and many networks cannot reach their own public address. */
    private static Finding ask(URI url, Duration patience) throws InterruptedException {
        String ifRunning =
                "If a node is running, check POSTRIDER_PUBLIC_URL, its DNS name and certificate, and the proxy in front.";
        HttpRequest ping = HttpRequest.newBuilder(URI.create(url + "/api/v1/health/ping"))
                .timeout(patience)
                .build();
        HttpResponse<InputStream> answer;
        try {
            answer = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .build()
                    .send(ping, HttpResponse.BodyHandlers.ofInputStream());
            answer.body().close();
        } catch (IOException e) {
            return Finding.warning(
                    "Nothing answers at %s from here (%s)."
                            .formatted(url, e.getMessage() == null ? "cannot connect" : e.getMessage()),
                    ifRunning);
        }
        int status = answer.statusCode();
        if (status == 204 && answer.headers().firstValue(RequestId.HEADER).isPresent()) {
            return Finding.ok("Postrider answers at " + url + ".");
        }
        return status >= 500
                ? Finding.warning(
                        "%s answers %d, as a proxy does with no node behind it.".formatted(url, status), ifRunning)
                : Finding.failed(
                        "%s answers %d, which is not Postrider's answer.".formatted(ping.uri(), status),
                        "Correct POSTRIDER_PUBLIC_URL. If it has a path, the proxy must remove that before it passes a request on.");
    }
}
