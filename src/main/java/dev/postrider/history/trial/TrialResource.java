package dev.postrider.history.trial;

import dev.postrider.base.db.DatabaseTurns;
import dev.postrider.base.db.Sql;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointPath;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.IdempotencyKey;
import io.smallrye.common.annotation.Blocking;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** Not {@code @Atomic}: each method ends its transaction, and gives up its thread, before the slow part starts. */
@Path(EndpointPath.ROUTE)
@Blocking
public class TrialResource {
    private final Endpoints endpoints;
    private final TestRequests tests;
    private final TestAnswers answers;
    private final Simulations simulations;
    private final Sql sql;
    private final CurrentCaller current;
    private final DatabaseTurns turns;

    TrialResource(
            Endpoints endpoints,
            TestRequests tests,
            TestAnswers answers,
            Simulations simulations,
            Sql sql,
            CurrentCaller current,
            DatabaseTurns turns) {
        this.endpoints = endpoints;
        this.tests = tests;
        this.answers = answers;
        this.simulations = simulations;
        this.sql = sql;
        this.current = current;
        this.turns = turns;
    }

    @POST
    @Path("test")
    @Tag(name = "Receiver authentication")
    @Requires(Permission.CREATE_ATTEMPTS)
    @Operation(
            operationId = "v1.endpoint.test",
            summary = "Try an endpoint now",
            description =
                    "Sends one event, whatever the endpoint's filters and state, and waits. Gives the request as signed and the answer or error, with 200 also when the receiver fails. Nothing is stored or retried.")
    public CompletionStage<TestOut> test(
            @BeanParam EndpointPath path, @jakarta.ws.rs.core.Context RoutingContext request, TestIn in) {
        Caller caller = current.get();
        IdempotencyKey key = IdempotencyKey.of(caller, request.request());
        return sql.<Supplier<CompletionStage<TestOut>>>transaction(() -> {
                    Optional<TestOut> earlier = key == null ? Optional.empty() : answers.claim(caller.tenantId(), key);
                    if (earlier.isPresent()) {
                        request.response().putHeader("Idempotent-Replayed", "true");
                        return () -> CompletableFuture.completedFuture(earlier.get());
                    }
                    Trial<TestOut> trial = tests.prepare(caller, require(path), in);
                    return key == null ? trial::start : () -> remembered(caller, key, trial.start());
                })
                .get();
    }

    @POST
    @Path("transformation/simulate")
    @Tag(name = "Transformations")
    @Requires(Permission.MANAGE_TRANSFORMATIONS)
    @Operation(
            operationId = "v1.endpoint.transformation-simulate",
            summary = "Simulate a transformation",
            description =
                    "Runs a script on a stored message or on a payload. Nothing is sent or saved, and a script that fails gives 200 with `error`.")
    public CompletionStage<SimulationOut> simulateTransformation(@BeanParam EndpointPath path, SimulationIn in) {
        return sql.transaction(() -> simulations.transformation(current.get(), require(path), in))
                .start();
    }

    @POST
    @Path("filter/simulate")
    @Tag(name = "Delivery controls")
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.endpoint.filter-simulate",
            summary = "Try a payload filter",
            description = "Evaluates a filter on a stored message or on a payload. Nothing is sent or saved.")
    public CompletionStage<FilterTrialOut> simulateFilter(@BeanParam EndpointPath path, FilterTrialIn in) {
        return sql.transaction(() -> simulations.filter(current.get(), require(path), in))
                .start();
    }

    private CompletionStage<TestOut> remembered(Caller caller, IdempotencyKey key, CompletionStage<TestOut> running) {
        return running.handle((answer, failure) -> answer)
                .thenCompose(answer -> turns.run(
                                caller.account(),
                                Executors.callable(() -> answers.settle(caller.tenantId(), key, answer)))
                        .toCompletionStage())
                .thenCompose(stored -> running);
    }

    private Endpoint require(EndpointPath path) {
        return endpoints.require(current.get(), path.app, path.endpoint);
    }
}
