package dev.postrider.message;

import static java.util.Objects.requireNonNull;

import dev.postrider.access.Caller;
import dev.postrider.application.ApplicationIn;
import dev.postrider.application.Applications;
import dev.postrider.db.Sql;
import dev.postrider.error.ApiException;
import dev.postrider.idempotency.IdempotencyKey;
import dev.postrider.idempotency.RequestTransactions;
import dev.postrider.outbox.Message;
import dev.postrider.outbox.Submission;
import dev.postrider.validation.PayloadValidation;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** Accepts a message. The usual case never leaves the event loop and the intake; the rare ones use a worker thread. */
@Singleton
public final class MessageSender {
    private final Intake intake;
    private final PayloadValidation validation;
    private final Applications applications;
    private final Messages messages;
    private final RequestTransactions transactions;
    private final Sql sql;
    private final ExecutorService workers;
    private final Clock clock;

    MessageSender(
            Intake intake,
            PayloadValidation validation,
            Applications applications,
            Messages messages,
            RequestTransactions transactions,
            Sql sql,
            ExecutorService workers,
            Clock clock) {
        this.intake = intake;
        this.validation = validation;
        this.applications = applications;
        this.messages = messages;
        this.transactions = transactions;
        this.sql = sql;
        this.workers = workers;
        this.clock = clock;
    }

    /** Does not block. Completes once the message is durable. */
    public CompletableFuture<MessageOut> send(
            Caller caller, String app, MessageIn in, @Nullable IdempotencyKey key, boolean withContent) {
        Message message = in.toMessage(clock.instant(), caller.limits().retention());
        Sending sending =
                new Sending(caller, message, in.application(), key == null ? null : key.digest(), withContent);
        boolean withinReach = caller.appIds() == null || caller.reaches(app);
        return validation
                .check(caller.tenantId(), in.eventType(), message.content().payload())
                .thenCompose(valid -> withinReach ? sending.submit(app, true) : sending.lookUpAndSubmit(app));
    }

    private final class Sending {
        private final Caller caller;
        private final Message message;
        private final @Nullable ApplicationIn inlineApp;
        private final @Nullable UUID digest;
        private final boolean withContent;

        Sending(
                Caller caller,
                Message message,
                @Nullable ApplicationIn inlineApp,
                @Nullable UUID digest,
                boolean withContent) {
            this.caller = caller;
            this.message = message;
            this.inlineApp = inlineApp;
            this.digest = digest;
            this.withContent = withContent;
        }

        CompletableFuture<MessageOut> submit(String app, boolean mayCreateApp) {
            return intake.submit(new Submission(caller.tenantId(), app, message, digest))
                    .thenCompose(acceptance -> switch (acceptance.verdict()) {
                        case ACCEPTED -> CompletableFuture.completedFuture(MessageOut.of(message, withContent));
                        case REPEATED_EVENT_ID ->
                            throw ApiException.conflict(
                                    "This application got a message with this eventId within the last day.");
                        case REPEATED_KEY -> replay(requireNonNull(acceptance.appId()));
                        case UNKNOWN_APP -> {
                            if (inlineApp == null || !mayCreateApp) {
                                throw ApiException.notFound("application");
                            }
                            yield lookUpAndSubmit(app);
                        }
                    });
        }

        CompletableFuture<MessageOut> lookUpAndSubmit(String app) {
            return inTransaction(() -> applications.requireOrCreate(caller, app, inlineApp).id)
                    .thenCompose(appId -> submit(appId, false));
        }

        /** Answers as the first request was answered, or starts afresh if its key has run out. */
        private CompletableFuture<MessageOut> replay(String appId) {
            return inTransaction(() -> firstMessage(appId))
                    .thenCompose(first ->
                            first.map(CompletableFuture::completedFuture).orElseGet(() -> submit(appId, false)));
        }

        private Optional<MessageOut> firstMessage(String appId) {
            Optional<MessageOut> first = sql.first(
                            "select message_id from postrider.idempotency_key where digest = ? and owner_id = ? and expires_at > ? for update",
                            row -> row.text("message_id"),
                            digest,
                            appId,
                            message.createdAt())
                    .flatMap(id -> messages.find(appId, id));
            if (first.isEmpty()) {
                sql.execute("""
                        delete from postrider.idempotency_key k where digest = ? and owner_id = ?
                          and (expires_at <= ? or not exists (select from postrider.message where app_id = k.owner_id and id = k.message_id))""", digest, appId, message.createdAt());
            }
            return withContent ? first.map(found -> messages.withPayload(caller, appId, found)) : first;
        }

        private <T> CompletableFuture<T> inTransaction(Callable<T> work) {
            return CompletableFuture.supplyAsync(() -> transactions.run(work), workers);
        }
    }
}
