package dev.postrider.cli.client;

import static dev.postrider.cli.client.ApiClient.path;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "key",
        description = "Create, list and revoke a tenant's API keys.",
        subcommands = {KeyCommand.Create.class, KeyCommand.ListAll.class, KeyCommand.Revoke.class})
public final class KeyCommand {
    private static final String ALL = "/admin/v1/tenant/%s/key";

    @Command(name = "create", description = "Create a key and print its token, which is shown only this once.")
    static final class Create extends ClientCommand {
        @Parameters(paramLabel = "TENANT", description = "The tenant's id.")
        String tenant;

        @Option(
                names = "--name",
                converter = PastedArguments.Verbatim.class,
                paramLabel = "NAME",
                defaultValue = "command line",
                description = "What the key is for.")
        String name;

        @Option(
                names = "--scope",
                split = ",",
                paramLabel = "SCOPE",
                description = "read, send or manage. By default all three.")
        @Nullable
        List<String> scopes;

        @Option(names = "--app", split = ",", paramLabel = "APP", description = "Limit the key to these applications.")
        @Nullable
        List<String> apps;

        @Option(
                names = "--expires",
                paramLabel = "TIME",
                converter = Times.Ahead.class,
                description = "A timestamp, or a span from now such as 90d.")
        @Nullable
        Instant expiresAt;

        @Override
        public void run() {
            JsonNode key = server.asOperator()
                    .post(
                            path(ALL, tenant),
                            fields("name", name, "scopes", scopes, "appIds", apps, "expiresAt", expiresAt));
            output.result(key, () -> output.line(key.path("token").asText()));
        }
    }

    @Command(name = "list", description = "List a tenant's keys, revoked ones too.")
    static final class ListAll extends ClientCommand {
        @Parameters(paramLabel = "TENANT", description = "The tenant's id.")
        String tenant;

        @Override
        public void run() {
            JsonNode keys = server.asOperator().list(path(ALL, tenant));
            output.result(
                    keys,
                    () -> output.table(
                            keys, "id", "tokenHint", "scopes", "lastUsedAt", "expiresAt", "revokedAt", "name"));
        }
    }

    @Command(name = "revoke", description = "Revoke a key.")
    static final class Revoke extends ClientCommand {
        @Parameters(index = "0", paramLabel = "TENANT", description = "The tenant's id.")
        String tenant;

        @Parameters(index = "1", paramLabel = "KEY", description = "The key's id, not its token.")
        String key;

        @Override
        public void run() {
            server.asOperator().delete(path(ALL + "/%s", tenant, key));
            output.result(Map.of("id", key, "revoked", true), () -> output.line("Revoked " + key));
        }
    }
}
