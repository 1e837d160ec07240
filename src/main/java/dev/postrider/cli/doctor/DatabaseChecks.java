package dev.postrider.cli.doctor;

import static java.util.stream.Collectors.joining;

import dev.postrider.base.connection.TlsFallback;
import dev.postrider.base.crypto.Vault;
import dev.postrider.base.settings.Database;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.settings.StartupRefusal;
import dev.postrider.base.settings.UrlWarning;
import dev.postrider.upkeep.upgrade.CompactHistory;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** They need no right beyond Postrider's own, and no table. */
final class DatabaseChecks {
    private record Room(String limit, int free) {}

    /** Those that a node opens beside its pool. */
    private static final int OWN_CONNECTIONS = 3;

    private static final Duration NOTABLE_SKEW = Duration.ofSeconds(2);
    private static final Duration HARMFUL_SKEW = Duration.ofMinutes(1);

    /** When a transaction's start is hidden from our role, its age in later transactions is not. */
    private static final int OLD_IN_TRANSACTIONS = 100_000;

    private static final String TIGHTEST_LIMIT = """
            with others as (select datname, usename from pg_stat_activity
                            where datid is not null and usesysid is not null and pid <> pg_backend_pid())
            select 'max_connections', current_setting('max_connections')::int
                   - current_setting('superuser_reserved_connections')::int
                   - coalesce(current_setting('reserved_connections', true)::int, 0) - (select count(*) from others)
            union all
            select 'the database''s CONNECTION LIMIT', datconnlimit - (select count(*) from others where datname = d.datname)
            from pg_database d where datname = current_database() and datconnlimit >= 0
            union all
            select 'the role''s CONNECTION LIMIT', rolconnlimit - (select count(*) from others where usename = rolname)
            from pg_roles where rolname = session_user and rolconnlimit >= 0
            order by 2 limit 1""";

    /** Never the text of a query, which may hold a secret. One that has written holds back every database's vacuum. */
    private static final String LONG_TRANSACTIONS = """
            select 'process ' || pid || ' of ' || usename || ', ' || coalesce(
                       'open for ' || date_trunc('second', now() - xact_start),
                       greatest(age(backend_xid), age(backend_xmin)) || ' transactions old'), xact_start
            from pg_stat_activity
            where usename is not null and pid <> pg_backend_pid() and (datname = current_database() or backend_xid is not null)
              and coalesce(now() - xact_start > %1$d * interval '1 ms', greatest(age(backend_xid), age(backend_xmin)) > %2$d)
            union all
            select 'the prepared transaction ' || quote_literal(gid) || ' of ' || owner, prepared
            from pg_prepared_xacts where now() - prepared > %1$d * interval '1 ms'
            order by 2 limit 5""";

    private final DatabaseSession session;
    private final Settings settings;

    DatabaseChecks(DatabaseSession session, Settings settings) {
        this.session = session;
        this.settings = settings;
    }

    Finding reachable(Consumer<Database> preflight) {
        Database database = settings.database();
        // First, so that the role's last free connection is enough for all.
        Finding refusal = null;
        List<UrlWarning> warnings = new ArrayList<>(database.warnings());
        try {
            preflight.accept(database);
            lossOfTls(database).ifPresent(warnings::add);
        } catch (StartupRefusal e) {
            refusal = Finding.failed(
                    String.valueOf(e.getMessage()), "Mend that, or name another database. No node starts on this one.");
        }
        try {
            session.open(refusal == null);
            String version = session.one("show server_version", row -> row.getString(1));
            return refusal != null
                    ? refusal
                    : answering("PostgreSQL " + version + " answers as " + database + ".", warnings);
        } catch (SQLException e) {
            return Finding.failed(
                    "Cannot connect as %s: %s%s"
                            .formatted(database, e.getMessage(), e.getCause() == null ? "" : " (" + e.getCause() + ")"),
                    remedyFor(String.valueOf(e.getSQLState())));
        }
    }

    Finding writable() throws SQLException {
        return session.one("""
                select pg_is_in_recovery(), current_setting('transaction_read_only')::bool,
                       (select min(relname::text) from pg_class c join pg_namespace n on n.oid = relnamespace
                        where nspname = 'postrider' and relkind in ('r', 'p')
                          and not (has_schema_privilege(n.oid, 'usage') and has_table_privilege(c.oid, 'insert')
                                   and has_table_privilege(c.oid, 'update') and has_table_privilege(c.oid, 'delete')))""", row -> {
            if (row.getBoolean(1)) {
                return Finding.failed(
                        "The server is a standby, which is read-only.", "Point POSTRIDER_DATABASE_URL at the primary.");
            }
            if (row.getBoolean(2)) {
                return Finding.failed(
                        "Transactions are read-only.",
                        "Turn default_transaction_read_only off for the server, the database and the role. If your provider turned it on, look for a full disk.");
            }
            return row.getString(3) == null
                    ? Finding.ok("The server takes writes from this role.")
                    : Finding.failed(
                            "The role may not write to postrider." + row.getString(3) + ".",
                            "Connect as the role that owns the schema postrider and its tables.");
        });
    }

    Finding connections() throws SQLException {
        Room room = session.one(TIGHTEST_LIMIT, row -> new Room(row.getString(1), Math.max(0, row.getInt(2))));
        int needed = settings.database().poolSize() + OWN_CONNECTIONS;
        String text = "%d are free under %s, and a node takes up to %d.".formatted(room.free(), room.limit(), needed);
        if (settings.database().pooler()) {
            return Finding.ok(room.free() + " are free behind the pooler, whose own limits cannot be seen from here.");
        }
        return room.free() >= needed
                ? Finding.ok(text)
                : Finding.warning(
                        text,
                        "Raise " + room.limit()
                                + " or lower POSTRIDER_DATABASE_POOL_SIZE, so that one more node can start, as in a rolling upgrade.");
    }

    Finding transactions(Duration longest) throws SQLException {
        List<String> old = session.list(
                LONG_TRANSACTIONS.formatted(longest.toMillis(), OLD_IN_TRANSACTIONS), row -> row.getString(1));
        if (!old.isEmpty()) {
            return Finding.warning(
                    "Long transactions keep the outbox from being vacuumed, which slows delivery: "
                            + String.join("; ", old) + ".",
                    "Unless it is a backup, end it with pg_terminate_backend(PROCESS) or ROLLBACK PREPARED, and set idle_in_transaction_session_timeout for its role.");
        }
        boolean seesAll = session.one("select pg_has_role('pg_read_all_stats', 'usage')", row -> row.getBoolean(1));
        return Finding.ok("None has been open for " + longest.toMinutes() + " minutes."
                + (seesAll
                        ? ""
                        : " Without pg_read_all_stats, those of other roles show only once they are far behind."));
    }

    Finding skew(Clock clock) throws SQLException {
        Instant asked = clock.instant();
        Instant theirs = session.one(
                "select clock_timestamp()",
                row -> row.getObject(1, OffsetDateTime.class).toInstant());
        Instant answered = clock.instant();
        // Only what the round trip cannot explain.
        Duration skew = theirs.isBefore(asked)
                ? Duration.between(theirs, asked)
                : theirs.isAfter(answered) ? Duration.between(answered, theirs) : Duration.ZERO;
        if (skew.compareTo(NOTABLE_SKEW) < 0) {
            return Finding.ok("This machine and the database agree to within " + NOTABLE_SKEW.toSeconds() + " s.");
        }
        String text = "This machine is %d s %s the database."
                .formatted(skew.plusMillis(500).toSeconds(), theirs.isBefore(asked) ? "ahead of" : "behind");
        String remedy =
                "Keep both in time with NTP. Retries are due by the nodes' clocks, and receivers refuse a signature that is 5 minutes off.";
        return skew.compareTo(HARMFUL_SKEW) < 0 ? Finding.warning(text, remedy) : Finding.failed(text, remedy);
    }

    Finding encryptionKey() throws SQLException {
        boolean migrated =
                session.one("select to_regclass('postrider.encryption_key') is not null", row -> row.getBoolean(1));
        List<Integer> used = migrated
                ? session.list("select fingerprint from postrider.encryption_key", row -> row.getInt(1))
                : List.of();
        Vault vault = new Vault(settings);
        if (used.isEmpty()) {
            return Finding.ok("Nothing is encrypted yet. Keep a copy of the key: a backup is useless without it.");
        }
        if (!used.stream().allMatch(vault::holds)) {
            return Finding.failed(
                    "Stored secrets are under a key that these settings lack, so no node starts.",
                    "Set the right POSTRIDER_ENCRYPTION_KEY or, during a rotation, give the other key in POSTRIDER_DECRYPTION_KEYS.");
        }
        return used.equals(List.of(vault.currentFingerprint()))
                ? Finding.ok("It is the key of the stored secrets.")
                : Finding.warning(
                        "A key rotation is not finished: secrets may still be under one of POSTRIDER_DECRYPTION_KEYS.",
                        "Once every node has the new key, run `postrider reencrypt`. Keep the old key until then.");
    }

    Finding upgrade() throws SQLException {
        boolean migrated = session.one("select to_regclass('postrider.storage') is not null", row -> row.getBoolean(1));
        return migrated && !session.one("select compact from postrider.storage", row -> row.getBoolean(1))
                ? Finding.warning(CompactHistory.UNFINISHED, CompactHistory.HOW_TO_FINISH)
                : Finding.ok("None is waiting to be finished.");
    }

    private static Optional<UrlWarning> lossOfTls(Database database) {
        try (Connection connection = database.onPrimary().unpooled().getConnection()) {
            return TlsFallback.of(connection).map(fallback -> new UrlWarning(fallback.problem(), TlsFallback.REMEDY));
        } catch (SQLException e) {
            // Opening the session says why.
            return Optional.empty();
        }
    }

    private static Finding answering(String text, List<UrlWarning> warnings) {
        return warnings.isEmpty()
                ? Finding.ok(text)
                : Finding.warning(
                        text + " " + warnings.stream().map(UrlWarning::problem).collect(joining(" ")),
                        warnings.stream().map(UrlWarning::remedy).distinct().collect(joining(" ")));
    }

    private static String remedyFor(String sqlState) {
        return switch (sqlState) {
            case "28P01", "28000" ->
                "Check the user and password in POSTRIDER_DATABASE_URL, and that pg_hba.conf admits this machine.";
            case "3D000" -> "Create the database, or correct its name in POSTRIDER_DATABASE_URL.";
            case "53300" -> "Close other connections, or raise max_connections or the CONNECTION LIMIT.";
            default ->
                "Check that PostgreSQL runs and can be reached from here, and the host, port and TLS options in POSTRIDER_DATABASE_URL.";
        };
    }
}
