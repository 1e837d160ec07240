package dev.postrider.message.broadcast;

import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import dev.postrider.tenancy.task.TaskOut;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;

@Path("/api/v1/msg/broadcast")
@Tag(name = "Messages")
@Atomic
public class BroadcastResource {
    private final Broadcast broadcast;
    private final CurrentCaller caller;

    BroadcastResource(Broadcast broadcast, CurrentCaller caller) {
        this.broadcast = broadcast;
        this.caller = caller;
    }

    @POST
    @ResponseStatus(202)
    @Requires(Permission.BROADCAST)
    @Operation(
            operationId = "v1.message.broadcast",
            summary = "Send a message to every application",
            description = "A background task, whose data has `messageCount` and, up to 1 MB, `messagesCreated`.")
    public TaskOut send(BroadcastIn in) {
        return broadcast.start(caller.get(), in);
    }
}
