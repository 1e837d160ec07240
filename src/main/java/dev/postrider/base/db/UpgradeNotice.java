package dev.postrider.base.db;

import org.flywaydb.core.api.MigrationVersion;
import org.flywaydb.core.api.callback.BaseCallback;
import org.flywaydb.core.api.callback.Context;
import org.flywaydb.core.api.callback.Event;
import org.jboss.logging.Logger;

/** Says once that a schema in use is being migrated, which can wait for minutes before the node logs anything else. */
public final class UpgradeNotice extends BaseCallback {
    private static final MigrationVersion FIRST = MigrationVersion.fromVersion("1");

    private boolean begun;

    @Override
    public boolean supports(Event event, Context context) {
        return event == Event.BEFORE_EACH_MIGRATE;
    }

    @Override
    public void handle(Event event, Context context) {
        MigrationVersion version = context.getMigrationInfo().getVersion();
        if (!begun && !version.equals(FIRST)) {
            Logger.getLogger(UpgradeNotice.class)
                    .infof(
                            "Upgrading the schema, from migration %s on. If that takes long, it waits for an open transaction,"
                                    + " such as postrider.send or a backup; find it by xact_start in pg_stat_activity",
                            version);
        }
        begun = true;
    }
}
