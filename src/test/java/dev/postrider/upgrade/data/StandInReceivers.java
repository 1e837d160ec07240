package dev.postrider.upgrade.data;

import static java.util.Comparator.comparing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import dev.postrider.testing.Receiver;
import dev.postrider.wire.signing.Signatures;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Takes over the receivers of recorded data, accepts everything, and tells what came in a form that can be compared. */
final class StandInReceivers {
    /** One answer suits a token request and a webhook alike. */
    private static final String ANSWER = "{\"access_token\": \"a-fresh-token\"}";

    private static final Pattern CHANGING_HEADERS = Pattern.compile("(webhook|svix)-(timestamp|signature)|user-agent");

    /** @param signedWith those of the endpoint's secrets that verify it */
    private record Arrival(
            String method, String uri, Map<String, String> headers, String body, List<String> signedWith) {
        String messageId() {
            return headers.getOrDefault("webhook-id", "");
        }
    }

    private final Map<String, List<String>> secrets;
    private final Map<String, Receiver> receivers = new TreeMap<>();

    StandInReceivers(Installation installation) {
        secrets = installation.endpointSecrets();
        secrets.keySet()
                .forEach(name ->
                        receivers.put(name, new Receiver(name).behaving((request, response) -> response.end(ANSWER))));
    }

    /** By receiver. Payloads that begin with the field {@code line} keep the order they came in; others go by id. */
    JsonNode webhooks() {
        Map<String, List<Arrival>> groups = new TreeMap<>();
        receivers.forEach((name, receiver) -> {
            List<Arrival> unordered = new ArrayList<>();
            groups.put(name, unordered);
            for (Receiver.Request request : receiver.requests()) {
                String group = request.text().startsWith("{\"line\"")
                        ? name + ", line " + request.json().path("line").asText()
                        : name;
                groups.computeIfAbsent(group, line -> new ArrayList<>()).add(arrival(request, secrets.get(name)));
            }
            unordered.sort(comparing(Arrival::messageId));
        });
        return Json.MAPPER.valueToTree(groups);
    }

    private static Arrival arrival(Receiver.Request request, List<String> secrets) {
        Map<String, String> headers = new TreeMap<>();
        request.headers().forEach((name, value) -> headers.put(name.toLowerCase(Locale.ROOT), value));
        headers.keySet().removeIf(CHANGING_HEADERS.asMatchPredicate());
        List<String> signedWith = secrets.stream()
                .filter(secret -> Signatures.verify(
                        secret,
                        request.messageId(),
                        Long.parseLong(request.headers().get("webhook-timestamp")),
                        request.body(),
                        request.headers().get("webhook-signature")))
                .toList();
        return new Arrival(request.method(), request.uri(), headers, request.text(), signedWith);
    }
}
