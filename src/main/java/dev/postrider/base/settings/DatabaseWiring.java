package dev.postrider.base.settings;

import io.quarkus.arc.Unremovable;
import io.quarkus.credentials.CredentialsProvider;
import io.quarkus.flyway.FlywayConfigurationCustomizer;
import jakarta.inject.Singleton;
import java.util.Map;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.jboss.logging.Logger;

/** Gives the pool its credentials and Flyway its own connections, and logs what the URL has in vain. */
@Singleton
@Unremovable
final class DatabaseWiring implements CredentialsProvider, FlywayConfigurationCustomizer {
    private static final Logger LOG = Logger.getLogger(DatabaseWiring.class);

    private final Database database;

    DatabaseWiring(Settings settings) {
        this.database = settings.database();
        database.warnings().forEach(warning -> LOG.warnf("%s %s", warning.problem(), warning.remedy()));
    }

    /** As a configuration property, a password that holds a dollar sign would be expanded. */
    @Override
    public Map<String, String> getCredentials(String providerName) {
        return database.password().isEmpty()
                ? Map.of(USER_PROPERTY_NAME, database.user())
                : Map.of(USER_PROPERTY_NAME, database.user(), PASSWORD_PROPERTY_NAME, database.password());
    }

    /** A node waits for another's migration, however long that takes. */
    @Override
    public void customize(FluentConfiguration flyway) {
        flyway.dataSource(database.onPrimary().untimed()).lockRetryCount(-1).target(QuarkusSettings.lastMigration());
    }
}
