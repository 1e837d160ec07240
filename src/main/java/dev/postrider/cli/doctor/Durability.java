package dev.postrider.cli.doctor;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** The server's settings, as they apply to our role, that decide whether an accepted message survives. */
record Durability(
        boolean fsync, String synchronousCommit, boolean fullPageWrites, boolean hasStandby, boolean namesStandbys) {
    static Durability of(DatabaseSession session) throws SQLException {
        return session.one(
                """
                select current_setting('fsync')::bool, current_setting('synchronous_commit'),
                       current_setting('full_page_writes')::bool, exists (select from pg_stat_replication),
                       current_setting('synchronous_standby_names') <> ''""",
                row -> new Durability(
                        row.getBoolean(1), row.getString(2), row.getBoolean(3), row.getBoolean(4), row.getBoolean(5)));
    }

    List<Finding> findings() {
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
        if (namesStandbys && !hasStandby && !List.of("off", "local").contains(synchronousCommit)) {
            findings.add(Finding.failed(
                    "Commits wait for a synchronous standby, and none is connected, so nothing can be accepted.",
                    "Start a standby that synchronous_standby_names names, or clear that setting until there is one."));
        }
        if (hasStandby && (!namesStandbys || synchronousCommit.equals("local"))) {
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
}
