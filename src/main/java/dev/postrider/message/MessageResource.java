package dev.postrider.message;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.postrider.base.json.Pasted;
import dev.postrider.base.json.Rules;
import dev.postrider.base.paging.Page;
import dev.postrider.outbox.Outbox;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.application.Applications;
import dev.postrider.tenancy.idempotency.Atomic;
import dev.postrider.tenancy.task.TaskOut;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/app/{app_id}/msg")
@Tag(name = "Messages")
@Atomic
public class MessageResource {
    @Schema(name = "MessagePrecheckIn", description = "A message that might be sent.")
    public record PrecheckIn(
            @Schema(description = "Its event type.", examples = "order.paid")
            @NotNull
            @Pattern(regexp = Rules.UID, message = Rules.UID_MESSAGE)
            String eventType,

            @Schema(description = "Its channels.") @Size(max = 10) @Nullable
            List<@NotNull @Pattern(regexp = Rules.CHANNEL, message = Rules.CHANNEL_MESSAGE) String> channels) {}

    @Schema(name = "MessagePrecheckOut", description = "Whether a message would go anywhere.")
    public record PrecheckOut(
            @Schema(
                    required = true,
                    description = "Whether an enabled endpoint wants it. Payload filters are not applied.")
            boolean active) {}

    @Schema(name = "BulkExpungeContentsIn", description = "The messages whose payloads to erase.")
    public record BulkExpungeIn(
            @Schema(description = "Ids or eventIds.", examples = "[\"msg_2bVxQ0mJ8cT5nYh3LrW7sKd1EfA\"]")
            @Pasted
            @Size(max = 1000)
            @Nullable
            List<@NotNull @Size(max = 256) String> ids) {}

    @Schema(name = "BulkExpungeStatus", description = "Whether the message was found.")
    public enum Expunged {
        @JsonProperty("expunged")
        EXPUNGED,
        @JsonProperty("not-found")
        NOT_FOUND
    }

    @Schema(name = "BulkExpungeContentsOut", description = "What became of each message.")
    public record BulkExpungeOut(
            @Schema(required = true, description = "By the id that was given.")
            Map<String, Expunged> results) {}

    private final Applications applications;
    private final Messages messages;
    private final PayloadPurge purge;
    private final Outbox outbox;
    private final CurrentCaller caller;

    MessageResource(
            Applications applications, Messages messages, PayloadPurge purge, Outbox outbox, CurrentCaller caller) {
        this.applications = applications;
        this.messages = messages;
        this.purge = purge;
        this.outbox = outbox;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.message.list",
            summary = "List messages",
            description = "Newest first. A page ends early once its payloads reach 2 MiB.")
    public Page<MessageOut> list(@RestPath("app_id") String app, @BeanParam MessageQuery query) {
        return messages.list(caller.get(), require(app), query);
    }

    @GET
    @Path("{msg_id}")
    @Requires(Permission.VIEW)
    @Operation(operationId = "v1.message.get", summary = "Get a message", description = "By id or eventId.")
    public MessageOut get(
            @RestPath("app_id") String appId,
            @RestPath("msg_id") String id,
            @RestQuery("with_content") @Parameter(description = "Include the payload. True by default.") @Nullable
                    Boolean withContent) {
        Application app = require(appId);
        MessageOut message = messages.require(app, id);
        return requireNonNullElse(withContent, true) ? messages.withPayload(caller.get(), app.id, message) : message;
    }

    @POST
    @Path("precheck/active")
    @Requires(Permission.SEND)
    @Operation(
            operationId = "v1.message.precheck",
            summary = "Ask whether a message would go anywhere",
            description = "Lets a sender skip building a payload that nobody wants.")
    public PrecheckOut precheck(@RestPath("app_id") String app, PrecheckIn in) {
        return new PrecheckOut(outbox.hasAudience(require(app).id, in.eventType(), in.channels()));
    }

    @DELETE
    @Path("{msg_id}/content")
    @Requires(Permission.MANAGE_APPLICATIONS)
    @Operation(
            operationId = "v1.message.expunge-content",
            summary = "Erase a message's payload",
            description = "It can no longer be resent, and deliveries that still wait for it fail.")
    public void expunge(@RestPath("app_id") String appId, @RestPath("msg_id") String id) {
        Application app = require(appId);
        messages.expunge(caller.get(), app, List.of(messages.require(app, id).id()));
    }

    @POST
    @Path("bulk-expunge")
    @Requires(Permission.MANAGE_APPLICATIONS)
    @Operation(
            operationId = "v1.message.bulk-expunge-content",
            summary = "Erase some payloads",
            description = "Up to 1000 at once.")
    public BulkExpungeOut bulkExpunge(@RestPath("app_id") String appId, BulkExpungeIn in) {
        Application app = require(appId);
        Map<String, Expunged> results = new LinkedHashMap<>();
        List<String> found = new ArrayList<>();
        for (String id : requireNonNullElse(in.ids(), List.<String>of())) {
            Optional<MessageOut> message = messages.find(app.id, id);
            message.ifPresent(each -> found.add(each.id()));
            results.put(id, message.isPresent() ? Expunged.EXPUNGED : Expunged.NOT_FOUND);
        }
        messages.expunge(caller.get(), app, found);
        return new BulkExpungeOut(results);
    }

    @POST
    @Path("expunge-all-contents")
    @ResponseStatus(202)
    @Requires(Permission.MANAGE_APPLICATIONS)
    @Operation(
            operationId = "v1.message.expunge-all-contents",
            summary = "Erase all of an application's payloads",
            description = "A background task, whose data has `messagesPurged`.")
    public TaskOut expungeAll(@RestPath("app_id") String app) {
        return purge.start(caller.get(), require(app));
    }

    private Application require(String app) {
        return applications.require(caller.get(), app);
    }
}
