package dev.postrider.upgrade.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.settings.Setting;
import dev.postrider.testing.Api;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestDatabase;
import dev.postrider.testing.TestPostgres;
import dev.postrider.upgrade.data.Recording.Calls;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Writes a {@link Recording}. Only {@code .ci/record-release} runs it: the build does not take its name for a test's. */
class ReleaseRecorder {
    @AutoClose
    final TestPostgres postgres = new TestPostgres();

    @AutoClose
    final ServerProcess release = new ServerProcess()
            .withJar(Path.of(System.getProperty("release.jar")))
            .withJvmFlags("-Duser.timezone=UTC")
            .withDatabase(postgres.url())
            .withLoopbackReceivers();

    @Test
    void record() throws Exception {
        SampleAccount account = new SampleAccount(new Api(release.start().url(), release.adminToken()));
        SampleEndpoints endpoints = new SampleEndpoints(account.tenant);
        SampleMessages messages = new SampleMessages(account, endpoints);
        messages.sendWithWorker();
        release.kill();

        release.with(Setting.ROLES, "api").start();
        String pollIterator = messages.poll();
        messages.sendWithoutWorker();
        release.terminate().awaitExit();
        messages.sendWithoutNode(postgres);

        BackupFile backup = new BackupFile(release.folder().resolve("backup.zip"));
        assertThat(release.run("backup", backup.path().toString()))
                .as(release::output)
                .isZero();
        assertThat(backup.rowsByTable()).as("rows by table").doesNotContainValue(0L);
        Recording recording = Recording.named("v" + backup.open().schemaVersion());
        assertThat(recording.folder()).as("a release's data is recorded once").doesNotExist();
        Installation installation = new Installation(
                System.getProperty("release.commit"),
                TestDatabase.ENCRYPTION_KEY,
                account.tokens,
                endpoints.secrets,
                endpoints.tls);

        // From here on the release does with its data what the tests will ask of later ones.
        SampleCalls sampleCalls = new SampleCalls(account, backup.open().takenAt(), release.url());
        Map<Calls, List<RecordedCall>> calls = new EnumMap<>(Calls.class);
        release.start();
        new PendingWork(postgres.url()).awaitTalliesFolded();
        calls.put(Calls.AS_STORED, sampleCalls.asStored());
        release.terminate().awaitExit();

        StandInReceivers receivers = new StandInReceivers(installation);
        release.with(Setting.ROLES, "api,worker").start();
        calls.put(Calls.TO_DELIVER, sampleCalls.toDeliver(pollIterator));
        new PendingWork(postgres.url()).awaitNone();
        calls.put(Calls.WHEN_DELIVERED, sampleCalls.whenDelivered());

        Files.createDirectories(recording.folder());
        Files.write(recording.backup().path(), Files.readAllBytes(backup.path()));
        recording.write(installation, receivers.webhooks(), calls);
    }
}
