package dev.postrider.upkeep.keyrotation;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.PeriodicJobs;
import dev.postrider.base.db.Sql;
import dev.postrider.base.settings.StartupRefusal;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** Keeps the list of keys that data may be under, so that a node without one of them can refuse to start. */
@Singleton
final class KeyRegister {
    /** A node that has said nothing for this long has stopped. */
    static final Duration SILENCE = Duration.ofSeconds(25);

    private final Sql sql;
    private final Vault vault;
    private final PeriodicJobs jobs;
    private final Clock clock;
    private volatile boolean checked;

    KeyRegister(Sql sql, Vault vault, PeriodicJobs jobs, Clock clock) {
        this.sql = sql;
        this.vault = vault;
        this.jobs = jobs;
        this.clock = clock;
    }

    void check(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE) StartupEvent event) {
        sql.inTransaction(() -> {
            sql.lock("encryption keys");
            if (!sql
                    .list("select fingerprint from postrider.encryption_key", row -> row.integer("fingerprint"))
                    .stream()
                    .allMatch(vault::holds)) {
                throw new StartupRefusal(
                        "POSTRIDER_ENCRYPTION_KEY is not the key that this database's secrets are encrypted with. "
                                + "Set the right one or, during a rotation, give the other key in POSTRIDER_DECRYPTION_KEYS.");
            }
            register();
        });
        checked = true;
    }

    @Scheduled(every = "10s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    void renew() {
        if (checked) {
            jobs.run("note the encryption key", this::register);
        }
    }

    boolean isAnotherKeyUsedSince(Instant time) {
        return sql.anyRow(
                "select from postrider.encryption_key where fingerprint <> ? and last_used_at > ?",
                vault.currentFingerprint(),
                time);
    }

    void forgetOtherKeys() {
        sql.execute("delete from postrider.encryption_key where fingerprint <> ?", vault.currentFingerprint());
    }

    private void register() {
        sql.execute("""
                insert into postrider.encryption_key (fingerprint, last_used_at) values (?, ?)
                on conflict (fingerprint) do update set last_used_at = excluded.last_used_at""", vault.currentFingerprint(), clock.instant());
    }
}
