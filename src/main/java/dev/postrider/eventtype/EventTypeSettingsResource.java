package dev.postrider.eventtype;

import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

/** Sub-resources, so that an SDK's PUT of the event type cannot reset them. */
@Path("/api/v1/event-type")
@Tag(name = "Event types")
@Atomic
public class EventTypeSettingsResource {
    private final EventTypes types;
    private final CurrentCaller caller;

    EventTypeSettingsResource(EventTypes types, CurrentCaller caller) {
        this.types = types;
        this.caller = caller;
    }

    @GET
    @Path("{event_type_name}/retry-schedule")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.event-type.get-retry-schedule",
            summary = "Get an event type's retry schedule",
            description = "Without one of its own, the answer is an empty object.")
    public RetrySchedule retrySchedule(@RestPath("event_type_name") String name) {
        return RetrySchedule.of(types.require(caller.get(), name));
    }

    @PUT
    @Path("{event_type_name}/retry-schedule")
    @Requires(Permission.MANAGE_TENANT)
    @Operation(
            operationId = "v1.event-type.update-retry-schedule",
            summary = "Set an event type's retry schedule",
            description = "It applies from each delivery's next failure. An endpoint's own schedule comes first.")
    public RetrySchedule setRetrySchedule(@RestPath("event_type_name") String name, RetrySchedule in) {
        return RetrySchedule.of(types.setRetrySchedule(caller.get(), name, in));
    }

    @GET
    @Path("{event_type_name}/validation")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.event-type.get-validation",
            summary = "Get whether payloads are checked",
            description = "By default they are not.")
    public Validation validation(@RestPath("event_type_name") String name) {
        return new Validation(types.require(caller.get(), name).validatePayloads);
    }

    @PUT
    @Path("{event_type_name}/validation")
    @Requires(Permission.MANAGE_TENANT)
    @Operation(
            operationId = "v1.event-type.update-validation",
            summary = "Set whether payloads are checked",
            description =
                    "The type needs a schema of version 1 that refers only to itself. Other nodes follow within 2 seconds.")
    public Validation setValidation(@RestPath("event_type_name") String name, Validation in) {
        return new Validation(types.setValidation(caller.get(), name, in.enabled()).validatePayloads);
    }
}
