package dev.postrider.cli.svix;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.wire.signing.SigningKey;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;

/** Copies one endpoint. What a person has since added at the target, such as a sensitive header, stays. */
final class EndpointCopy {
    private static final String PUBLIC_KEY = "whpk_";

    private final SvixApi source;
    private final SvixApi target;
    private final ImportReport report;
    private final JsonNode endpoint;
    private final String from;
    private final String to;
    private final String subject;

    /** The owners are the paths under which {@code /endpoint} lies. */
    EndpointCopy(
            SvixApi source,
            SvixApi target,
            ImportReport report,
            JsonNode endpoint,
            String sourceOwner,
            String targetOwner) {
        this.source = source;
        this.target = target;
        this.report = report;
        this.endpoint = endpoint;
        String id = endpoint.path("id").asText();
        this.from = sourceOwner + "/endpoint/" + SvixApi.encoded(id);
        this.to = targetOwner + "/endpoint/" + SvixApi.encoded(CopiedFields.uid(endpoint));
        this.subject = "endpoint " + id + " of " + sourceOwner.substring(sourceOwner.lastIndexOf('/') + 1);
    }

    void ofApplication(EventTypeCopy types) {
        report.attempt(subject, () -> {
            JsonNode filter = endpoint.path(endpoint.hasNonNull("eventTypes") ? "eventTypes" : "filterTypes");
            copy(save -> types.withLive(filter, save), "PATCH");
            copyTransformation();
            noteWriteOnly("oauth-config", "OAuth");
            noteWriteOnly("mtls-config", "mTLS");
            report.endpoints++;
        });
    }

    void operational() {
        report.attempt(subject, () -> {
            copy(Supplier::get, "PUT");
            report.operationalEndpoints++;
        });
    }

    private void copy(Function<Supplier<JsonNode>, JsonNode> saving, String headersMethod) {
        String secret = source.get(from + "/secret").path("key").asText();
        JsonNode headers = source.get(from + "/headers");
        ObjectNode body = CopiedFields.only(
                        endpoint,
                        "url",
                        "description",
                        "disabled",
                        "eventTypes",
                        "filterTypes",
                        "channels",
                        "throttleRate",
                        "rateLimit",
                        "version",
                        "metadata")
                .put("uid", CopiedFields.uid(endpoint));
        // Both count only if this creates the endpoint, which then never exists without them.
        body.put(
                "secret",
                secret.startsWith(PUBLIC_KEY) ? SigningKey.generateEd25519().stored() : secret);
        body.set("headers", headers.get("headers"));
        JsonNode saved = saving.apply(() -> target.call("PUT", to, body));
        report.ids.put(endpoint.path("id").asText(), saved.path("id").asText());
        matchSecret(secret);
        matchHeaders(headers, headersMethod);
    }

    private void matchSecret(String secret) {
        if (target.get(to + "/secret").path("key").asText().equals(secret)) {
            return;
        }
        if (secret.startsWith(PUBLIC_KEY)) {
            report.note(
                    subject,
                    "its ed25519 private key cannot be read, so it signs with another; "
                            + "rotate it to the old key, or give the receiver the new public key");
        } else {
            target.call("POST", to + "/secret/rotate", Map.of("key", secret));
        }
    }

    private void matchHeaders(JsonNode wanted, String method) {
        JsonNode present = target.get(to + "/headers");
        boolean differs = wanted.path("headers")
                .propertyStream()
                .anyMatch(header ->
                        !header.getValue().equals(present.path("headers").get(header.getKey())));
        if (differs && (method.equals("PATCH") || present.path("sensitive").isEmpty())) {
            target.call(method, to + "/headers", CopiedFields.only(wanted, "headers"));
        } else if (differs) {
            report.note(
                    subject, "its headers differ from the source's, and replacing them would lose the sensitive ones");
        }
        Set<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        present.path("sensitive").forEach(name -> known.add(name.asText()));
        present.path("headers").forEachEntry((name, value) -> known.add(name));
        wanted.path("sensitive")
                .valueStream()
                .map(JsonNode::asText)
                .filter(name -> !known.contains(name))
                .forEach(name ->
                        report.note(subject, "the value of its header " + name + " cannot be read; set it again"));
    }

    private void copyTransformation() {
        JsonNode transformation = source.getIfThere(from + "/transformation");
        if (transformation.hasNonNull("code")) {
            target.call(
                    "PATCH", to + "/transformation", CopiedFields.only(transformation, "code", "enabled", "variables"));
        }
    }

    private void noteWriteOnly(String route, String feature) {
        if (source.getIfThere(from + "/" + route).hasNonNull("config")
                && !target.getIfThere(to + "/" + route).hasNonNull("config")) {
            report.note(subject, "its " + feature + " credentials cannot be read; set them again");
        }
    }
}
