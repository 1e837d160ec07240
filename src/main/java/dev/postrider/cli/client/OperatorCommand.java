package dev.postrider.cli.client;

import static dev.postrider.cli.client.ApiClient.path;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "operator",
        description = "Create, list and revoke the tokens of named operators.",
        subcommands = {OperatorCommand.Create.class, OperatorCommand.ListAll.class, OperatorCommand.Revoke.class})
public final class OperatorCommand {
    private static final String ALL = "/admin/v1/operator";

    @Command(name = "create", description = "Create a token and print it, only this once. Needs the admin token.")
    static final class Create extends ClientCommand {
        @Parameters(
                paramLabel = "NAME",
                converter = PastedArguments.Verbatim.class,
                description = "Whom it is for, as the audit log will say.")
        String name;

        @Option(names = "--read-only", description = "Let it look, but change nothing.")
        boolean readOnly;

        @Option(
                names = "--expires",
                paramLabel = "TIME",
                converter = Times.Ahead.class,
                description = "A timestamp, or a span from now such as 12h.")
        @Nullable
        Instant expiresAt;

        @Override
        public void run() {
            JsonNode made =
                    server.asOperator().post(ALL, fields("name", name, "readOnly", readOnly, "expiresAt", expiresAt));
            output.result(made, () -> output.line(made.path("token").asText()));
        }
    }

    @Command(name = "list", description = "List the tokens, revoked ones too.")
    static final class ListAll extends ClientCommand {
        @Override
        public void run() {
            JsonNode all = server.asOperator().list(ALL);
            output.result(
                    all,
                    () -> output.table(
                            all, "id", "tokenHint", "readOnly", "lastUsedAt", "expiresAt", "revokedAt", "name"));
        }
    }

    @Command(name = "revoke", description = "Revoke a token. Needs the admin token.")
    static final class Revoke extends ClientCommand {
        @Parameters(paramLabel = "ID", description = "The token's id, not the token.")
        String id;

        @Override
        public void run() {
            server.asOperator().delete(path(ALL + "/%s", id));
            output.result(Map.of("id", id, "revoked", true), () -> output.line("Revoked " + id));
        }
    }
}
