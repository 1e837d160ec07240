package dev.postrider.cli.client;

import static dev.postrider.cli.client.ApiClient.path;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "tenant",
        description = "Create, list, change and delete tenants.",
        subcommands = {
            TenantCommand.Create.class,
            TenantCommand.ListAll.class,
            TenantCommand.Update.class,
            TenantCommand.Delete.class
        })
public final class TenantCommand {
    private static final String ALL = "/admin/v1/tenant";
    private static final String ONE = ALL + "/%s";
    private static final String[] COLUMNS = {"id", "environment", "plan", "suspended", "name"};

    @Command(name = "create", description = "Create a tenant and print its id.")
    static final class Create extends ClientCommand {
        @Parameters(
                paramLabel = "NAME",
                converter = PastedArguments.Verbatim.class,
                description = "The name that the portal shows.")
        String name;

        @Option(names = "--environment", paramLabel = "NAME", description = "live (the default), sandbox or dev.")
        @Nullable
        String environment;

        @Option(names = "--plan", paramLabel = "NAME", description = "Its plan. Without one there are no limits.")
        @Nullable
        String plan;

        @Override
        public void run() {
            JsonNode tenant =
                    server.asOperator().post(ALL, fields("name", name, "environment", environment, "plan", plan));
            output.result(tenant, () -> output.line(tenant.path("id").asText()));
        }
    }

    @Command(name = "list", description = "List all tenants.")
    static final class ListAll extends ClientCommand {
        @Override
        public void run() {
            JsonNode tenants = server.asOperator().list(ALL);
            output.result(tenants, () -> output.table(tenants, COLUMNS));
        }
    }

    @Command(name = "update", description = "Rename or suspend a tenant, or change its plan.")
    static final class Update extends ClientCommand {
        @Parameters(paramLabel = "TENANT", description = "The tenant's id.")
        String id;

        @Option(
                names = "--name",
                converter = PastedArguments.Verbatim.class,
                paramLabel = "NAME",
                description = "Its new name.")
        @Nullable
        String name;

        @Option(names = "--plan", paramLabel = "NAME", description = "Its new plan, or '' for none.")
        @Nullable
        String plan;

        @Option(
                names = "--suspended",
                arity = "1",
                paramLabel = "true|false",
                description = "Whether its keys are refused.")
        @Nullable
        Boolean suspended;

        @Override
        public void run() {
            Object newPlan = "".equals(plan) ? Json.MAPPER.nullNode() : plan;
            JsonNode tenant = server.asOperator()
                    .patch(path(ONE, id), fields("name", name, "plan", newPlan, "suspended", suspended));
            output.result(
                    tenant, () -> output.table(Json.MAPPER.createArrayNode().add(tenant), COLUMNS));
        }
    }

    @Command(name = "delete", description = "Delete a tenant and erase all its data.")
    static final class Delete extends ClientCommand {
        @Parameters(paramLabel = "TENANT", description = "The tenant's id.")
        String id;

        @Option(names = "--yes", description = "Confirm it. It cannot be undone.")
        boolean confirmed;

        @Override
        public void run() {
            if (!confirmed) {
                throw new CommandFailure(
                        Exit.USAGE, "This erases all the tenant's data and cannot be undone. Add --yes.");
            }
            server.asOperator().delete(path(ONE, id));
            output.result(Map.of("id", id, "deleted", true), () -> output.line("Deleted " + id));
        }
    }
}
