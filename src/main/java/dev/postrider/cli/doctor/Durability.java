package dev.postrider.cli.doctor;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The server's settings, as they apply to our role, that decide whether an accepted message survives.
 *
 * @param standbyNames synchronous_standby_names
 */
record Durability(
        boolean inRecovery,
        boolean fsync,
        String synchronousCommit,
        boolean fullPageWrites,
        String standbyNames,
        List<Replica> replicas) {
    /** @param syncState null for a role without pg_read_all_stats */
    record Replica(String name, @Nullable String syncState) {}

    /** As in {@code ANY 2 (a, b, c)}. A bare list asks for one. */
    private static final Pattern COUNTED_LIST =
            Pattern.compile("(?is)\\s*(?:first|any)?\\s*(?<count>\\d{1,9})\\s*\\((?<names>.*)\\)\\s*");

    private static final Pattern NAME = Pattern.compile("\"((?:[^\"]|\"\")*+)\"|[^\\s,]+");

    static Durability of(DatabaseSession session) throws SQLException {
        List<Replica> replicas = session.list(
                "select coalesce(application_name, ''), sync_state from pg_stat_replication",
                row -> new Replica(row.getString(1), row.getString(2)));
        return session.one(
                """
                select pg_is_in_recovery(), current_setting('fsync')::bool, current_setting('synchronous_commit'),
                       current_setting('full_page_writes')::bool, current_setting('synchronous_standby_names')""",
                row -> new Durability(
                        row.getBoolean(1),
                        row.getBoolean(2),
                        row.getString(3),
                        row.getBoolean(4),
                        row.getString(5),
                        replicas));
    }

    List<Finding> findings() {
        if (inRecovery) {
            return List.of(Finding.skipped("It needs the primary, and this is a standby."));
        }
        boolean namesStandbys = !standbyNames.isEmpty();
        List<Finding> findings = new ArrayList<>();
        if (!fsync) {
            findings.add(Finding.failed(
                    "fsync is off, so a power cut can lose accepted messages and corrupt the database.",
                    "Set fsync = on in the server's configuration, and reload it."));
        }
        if (synchronousCommit.equals("off")) {
            findings.add(Finding.failed(
                    "synchronous_commit is off, so a crash loses messages that were answered with 202.",
                    "Set synchronous_commit = on for the server, the database or the role, wherever it is off."));
        }
        if (!fullPageWrites) {
            findings.add(Finding.warning(
                    "full_page_writes is off, so a power cut can corrupt the database.",
                    "Set full_page_writes = on, unless the storage never writes part of a page, as with ZFS."));
        }
        if (namesStandbys && !hasEnoughStandbys() && !List.of("off", "local").contains(synchronousCommit)) {
            findings.add(
                    Finding.failed(
                            "Commits wait for a synchronous standby, and too few are connected, so nothing can be accepted.",
                            "Start the standbys whose application_name is in synchronous_standby_names, or change that setting."));
        }
        if (!replicas.isEmpty() && (!namesStandbys || synchronousCommit.equals("local"))) {
            findings.add(
                    Finding.warning(
                            "The server has a replica that commits do not wait for. Failing over to it can lose accepted messages.",
                            "If you would fail over to it, name it in synchronous_standby_names and set synchronous_commit = on."));
        }
        return findings.isEmpty()
                ? List.of(Finding.ok(
                        "fsync and full_page_writes are on, and synchronous_commit is " + synchronousCommit + "."))
                : findings;
    }

    private boolean hasEnoughStandbys() {
        Matcher counted = COUNTED_LIST.matcher(standbyNames);
        int needed = counted.matches() ? Integer.parseInt(counted.group("count")) : 1;
        String names = counted.matches() ? counted.group("names") : standbyNames;
        return replicas.stream()
                        .filter(replica -> isSynchronous(replica, names))
                        .count()
                >= needed;
    }

    private static boolean isSynchronous(Replica replica, String names) {
        String state = replica.syncState();
        if (state != null) {
            return state.equals("sync") || state.equals("quorum");
        }
        return NAME.matcher(names)
                .results()
                .map(name ->
                        name.group(1) == null ? name.group() : name.group(1).replace("\"\"", "\""))
                .anyMatch(name -> name.equals("*") || name.equalsIgnoreCase(replica.name()));
    }
}
