package dev.postrider.upgrade.rolling;

import static dev.postrider.upgrade.rolling.NodeLogs.stopWithoutErrors;
import static org.assertj.core.api.Assertions.assertThat;

import com.standardwebhooks.Webhook;
import dev.postrider.base.settings.Setting;
import dev.postrider.testing.Api;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestTenant;
import dev.postrider.upgrade.Build;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The upgrade of a single node on its embedded database. Run by .ci/check-upgrade. */
class DataFolderCheck {
    @Test
    void opensWithTheCurrentBuildAndDeliversWhatWaited() throws Exception {
        try (ServerProcess server = new ServerProcess().withLoopbackReceivers()) {
            // With no worker, the messages wait.
            server.withJar(Build.released().jar()).with(Setting.ROLES, "api").start();
            TestTenant tenant = TestTenant.create(new Api(server.url(), server.adminToken()));
            String app = tenant.app();
            Receiver receiver = new Receiver();
            String endpoint = tenant.endpoint(app, receiver);
            Webhook verifier = new Webhook(tenant.secret(endpoint));
            List<String> waiting =
                    Stream.generate(() -> tenant.send(app)).limit(10).toList();
            stopWithoutErrors(server);
            assertThat(server.embeddedProcess()).isEmpty();
            assertThat(receiver.requests()).isEmpty();

            server.withJar(Build.CURRENT.jar())
                    .with(Setting.ROLES, "api,worker")
                    .start();

            waiting.forEach(id -> tenant.awaitDelivery(endpoint, id, "success"));
            tenant.operator().get("/admin/v1/tenant/" + tenant.id()).expect(200);
            stopWithoutErrors(server);
            assertThat(receiver.messageIds()).containsExactlyInAnyOrderElementsOf(waiting);
            for (Receiver.Request request : receiver.requests()) {
                verifier.verify(request.text(), request.headerLists());
            }
        }
    }
}
