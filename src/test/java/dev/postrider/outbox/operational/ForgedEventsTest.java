package dev.postrider.outbox.operational;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Statements;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ForgedEventsTest extends ApiTest {
    private static final String FORGERY =
            "{'eventType': 'endpoint.disabled', 'payload': {'type': 'endpoint.disabled'}}";

    private String operationalApp;

    @BeforeEach
    void listen() {
        tenant.operationalEndpoint(receiver, "'description': ''");
        operationalApp = sql.one(
                "select id from postrider.application where tenant_id = ? and operational",
                row -> row.text("id"),
                tenant.id());
    }

    @Test
    void noKeyCanSendToTheOperationalApplication() {
        String route = "/api/v1/app/" + operationalApp + "/msg";

        tenant.key("'scopes': ['send']").post(route, FORGERY).expectError(404, "not_found");
        api.post(route, FORGERY).expectError(404, "not_found");

        onlyARealEventArrives();
    }

    @Test
    void norCanSql() throws SQLException {
        try (Connection connection = settings.database().withoutSocketTimeout().getConnection()) {
            Statements.refusal(
                    "P0002",
                    connection,
                    "select postrider.send(?, ?, 'endpoint.disabled', '{}')",
                    tenant.id(),
                    operationalApp);
        }

        onlyARealEventArrives();
    }

    private void onlyARealEventArrives() {
        tenant.endpoint(app, new Receiver());

        assertThat(receiver.awaitFirst().json().path("type").asText()).isEqualTo("endpoint.created");
        assertThat(sql.number("select count(*) from postrider.message where app_id = ?", operationalApp))
                .isOne();
    }
}
