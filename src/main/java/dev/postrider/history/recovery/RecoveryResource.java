package dev.postrider.history.recovery;

import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointPath;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.message.MessageOut;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import dev.postrider.tenancy.task.TaskOut;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;

@Path(EndpointPath.ROUTE)
@Tag(name = "Recovery")
@Atomic
public class RecoveryResource {
    private final Endpoints endpoints;
    private final Recovery recovery;
    private final Examples examples;
    private final CurrentCaller caller;

    RecoveryResource(Endpoints endpoints, Recovery recovery, Examples examples, CurrentCaller caller) {
        this.endpoints = endpoints;
        this.recovery = recovery;
        this.examples = examples;
        this.caller = caller;
    }

    @POST
    @Path("recover")
    @ResponseStatus(202)
    @Requires(Permission.CREATE_ATTEMPTS)
    @Operation(
            operationId = "v1.endpoint.recover",
            summary = "Recover failed messages",
            description =
                    "A background task that resends each message of the window whose delivery has failed, unless a resend of it is already waiting. Its data has `messagesSent`, `messagesSkipped` for payloads that are gone, and `messagesWaiting` for up to 10,000 deliveries that it leaves because they wait for a retry: retry-now sends those.")
    public TaskOut recover(@BeanParam EndpointPath path, WindowIn in) {
        return recovery.recover(caller.get(), require(path), in);
    }

    @POST
    @Path("replay-missing")
    @ResponseStatus(202)
    @Requires(Permission.CREATE_ATTEMPTS)
    @Operation(
            operationId = "v1.endpoint.replay-missing",
            summary = "Replay missing messages",
            description =
                    "A background task that sends each message of the window that the endpoint wants and that was never attempted there.")
    public TaskOut replayMissing(@BeanParam EndpointPath path, WindowIn in) {
        return recovery.replayMissing(caller.get(), require(path), in);
    }

    @POST
    @Path("bulk-replay")
    @ResponseStatus(202)
    @Requires(Permission.CREATE_ATTEMPTS)
    @Operation(
            operationId = "v1.endpoint.bulk-replay",
            summary = "Replay messages",
            description = "A background task that resends the endpoint's messages that match, successful ones too.")
    public TaskOut bulkReplay(@BeanParam EndpointPath path, BulkReplayIn in) {
        return recovery.bulkReplay(caller.get(), require(path), in);
    }

    @POST
    @Path("send-example")
    @ResponseStatus(202)
    @Requires(Permission.CREATE_ATTEMPTS)
    @Operation(
            operationId = "v1.endpoint.send-example",
            summary = "Send an example",
            description = "Sends an example from an event type's schema to this endpoint only, whatever its filters.")
    public MessageOut sendExample(@BeanParam EndpointPath path, ExampleIn in) {
        return examples.send(caller.get(), require(path), in);
    }

    private Endpoint require(EndpointPath path) {
        return endpoints.require(caller.get(), path.app, path.endpoint);
    }
}
