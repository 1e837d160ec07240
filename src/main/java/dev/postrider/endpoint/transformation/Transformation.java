package dev.postrider.endpoint.transformation;

import dev.postrider.base.crypto.Vault;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.SecretReads;
import dev.postrider.tenancy.access.Caller;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the endpoint's {@code transformation} column holds, sealed. */
public record Transformation(
        @Nullable String code,
        boolean enabled,
        Map<String, String> variables,
        @Nullable Instant updatedAt) {
    public static final Transformation NONE = new Transformation(null, false, Map.of(), null);

    /** What stands for a variable's value wherever that may not be shown. */
    public static final String HIDDEN = "********";

    /** A shorter value is no secret, and would turn up in text by chance. */
    private static final int SHORTEST_SECRET = 8;

    public static Transformation of(byte @Nullable [] sealed, Vault vault) {
        return vault.openIfSet(sealed, Transformation.class).orElse(NONE);
    }

    public Map<String, String> variablesFor(Caller caller, Endpoint endpoint, SecretReads reads) {
        return reads.allow(caller, endpoint.subject(), SecretReads.Kind.VARIABLES, !variables.isEmpty())
                ? variables
                : hiddenVariables();
    }

    Map<String, String> hiddenVariables() {
        Map<String, String> hidden = new LinkedHashMap<>(variables);
        hidden.replaceAll((name, value) -> HIDDEN);
        return hidden;
    }

    public boolean runsWithVariables() {
        return enabled && code != null && !variables.isEmpty();
    }

    /** Keeps plain copies out of an attempt, which is stored unencrypted. {@link ScriptOutput} says who may read it. */
    public String redact(String text) {
        String shown = text;
        for (String value : variables.values().stream()
                .sorted(Comparator.comparing(String::length).reversed())
                .toList()) {
            if (value.length() >= SHORTEST_SECRET) {
                shown = shown.replace(value, HIDDEN);
            }
        }
        return shown;
    }

    @Override
    public String toString() {
        return "Transformation[hidden]";
    }
}
