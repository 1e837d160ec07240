package dev.postrider.history.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.error.ApiException;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.eventtype.EventTypes;
import dev.postrider.eventtype.StoredSchemas;
import dev.postrider.message.MessageOut;
import dev.postrider.outbox.Content;
import dev.postrider.outbox.Envelope;
import dev.postrider.outbox.Message;
import dev.postrider.outbox.Outbox;
import dev.postrider.outbox.Submission;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.audit.AuditLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Map;

/** Sends an event type's example to one endpoint, as a real message with retries. Needs a transaction. */
@Singleton
public final class Examples {
    public static final String PING = "svix.ping";

    private final EventTypes eventTypes;
    private final Outbox outbox;
    private final AuditLog audit;
    private final Clock clock;

    Examples(EventTypes eventTypes, Outbox outbox, AuditLog audit, Clock clock) {
        this.eventTypes = eventTypes;
        this.outbox = outbox;
        this.audit = audit;
        this.clock = clock;
    }

    public MessageOut send(Caller caller, Endpoint endpoint, ExampleIn in) {
        Message message = Message.create(
                clock.instant(), Envelope.example(in.eventType(), endpoint.id), Content.json(payload(caller, in)));
        Recovery.requireEnabled(endpoint);
        outbox.enqueue(List.of(new Submission(endpoint.tenantId, endpoint.appId, message, null)));
        audit.record(caller.actor(), "endpoint.send_example", endpoint.subject(), Map.of("messageId", message.id()));
        return MessageOut.of(message, true);
    }

    public byte[] payload(Caller caller, ExampleIn in) {
        if (in.eventType().equals(PING) && eventTypes.find(caller, PING).isEmpty()) {
            return "{\"success\": true}".getBytes(UTF_8);
        }
        StoredSchemas schemas = StoredSchemas.of(eventTypes.require(caller, in.eventType()));
        int index = requireNonNullElse(in.exampleIndex(), 0);
        return schemas.sendableExample(index)
                .orElseThrow(() -> ApiException.badRequest(
                        "invalid_scheme", "This event type has no object at schemas[\"1\"].examples[" + index + "]."))
                .getBytes(UTF_8);
    }
}
