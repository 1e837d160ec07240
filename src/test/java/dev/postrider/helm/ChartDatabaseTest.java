package dev.postrider.helm;

import static dev.postrider.helm.Chart.NAME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.base.json.Json;
import dev.postrider.compatibility.ChildProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whichever way the chart makes a database, the nodes find their data in it. */
class ChartDatabaseTest {
    private static final String BOOTSTRAP = "database.cloudnativepg.bootstrap.";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            | {initdb: {database: postrider, owner: postrider}}
            recovery.source=old | {recovery: {source: old, database: postrider, owner: postrider}}
            recovery.backup.name=old | {recovery: {backup: {name: old}, database: postrider, owner: postrider}}
            pg_basebackup.source=old | {pg_basebackup: {source: old, database: postrider, owner: postrider}}
            recovery.owner=me | {recovery: {database: postrider, owner: me}}
            recovery.database=mine | {recovery: {database: mine}}
            initdb.dataChecksums=true | {initdb: {dataChecksums: true}}
            initdb.dataChecksums=true recovery.source=old | {recovery: {source: old, database: app, owner: app}}
            initdb.database=mine initdb.secret.name=s recovery.source=old | {recovery: {source: old, database: mine, owner: mine, secret: {name: s}}}
            """)
    void aCopyOfAClusterHasTheDatabaseAndOwnerOfTheOriginal(String values, String expected) throws Exception {
        Stream<String> bootstrap = values == null ? Stream.of() : Stream.of(values.split(" "));
        Chart chart = Chart.render(Stream.concat(Stream.of("cloudnativepg"), bootstrap.map(BOOTSTRAP::concat))
                .toArray(String[]::new));
        assertThat(bootstrap(chart)).isEqualTo(Chart.YAML.readTree(expected));
    }

    @Test
    void aRecoveredClusterThatIsInUseKeepsItsDatabase() throws Exception {
        JsonNode operatorsSecret = Json.tree("""
                {"apiVersion": "v1", "kind": "Secret", "metadata": {"name": "hooks-postrider-db-app"},
                 "data": {"dbname": "YXBw", "username": "YXBw"}}""");
        Chart chart = Chart.renderOver(
                new Chart(List.of(operatorsSecret)), "cloudnativepg", BOOTSTRAP + "recovery.source=old");
        assertThat(bootstrap(chart))
                .isEqualTo(Chart.YAML.readTree("{recovery: {source: old, database: app, owner: app}}"));
    }

    @Test
    void afterARecoveryTheNodesReadTheOperatorsSecret() {
        JsonNode variables = Chart.render("recovery").container(NAME).path("env");
        assertThat(Chart.where(variables, "name", "POSTRIDER_DATABASE_URL").at("/valueFrom/secretKeyRef"))
                .hasToString("{\"name\":\"hooks-postrider-db-app\",\"key\":\"uri\"}");
    }

    /** The operator then makes none. */
    @ParameterizedTest
    @CsvSource({"initdb, app", "recovery, postrider", "pg_basebackup, postrider"})
    void theNodesReadASecretThatTheBootstrapNames(String method, String database) {
        Chart chart = Chart.render("database.mode=cloudnativepg", BOOTSTRAP + method + ".secret.name=owner");
        assertThat(chart.environment(chart.container(NAME), Map.of("owner/password", "pw")))
                .containsEntry(
                        "POSTRIDER_DATABASE_URL",
                        "postgres://%s:pw@hooks-postrider-db-rw:5432/%s".formatted(database, database));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "postgres:17",
                "pgvector/pgvector:pg17",
                "timescale/timescaledb:latest-pg16",
                "postgres@sha256:0a1b",
                "mirror:17/postgres:18"
            })
    void noUpgradeReplacesAPodThatMayHoldTheData(String image) {
        String value = "database.bundled.image=" + image;

        Chart upgraded = Chart.renderOver(asFirstReleased(value), value);

        assertThat(podsKept(upgraded)).isOne();
        assertThat(podsKept(Chart.renderOver(upgraded, value))).isOne();
        assertThatThrownBy(() -> Chart.renderOver(upgraded, "database.bundled.image=postgres:18"))
                .hasMessageContaining("kubectl delete statefulset -n shop hooks-postrider-postgres");
    }

    @Test
    void aPodWhoseDataIsInTheClaimIsReplacedAsUsual() {
        String next = "database.bundled.image=postgres:18.1";

        assertThat(podsKept(Chart.renderOver(asFirstReleased("database.bundled.image=postgres:18"), next)))
                .isZero();
        assertThat(podsKept(Chart.renderOver(Chart.render("database.bundled.image=postgres:17"), next)))
                .isZero();
    }

    private static Chart asFirstReleased(String value) {
        Chart installed = Chart.render(value);
        ((ObjectNode) installed.one("StatefulSet", NAME + "-postgres").at("/spec/template/spec/containers/0"))
                .remove("command");
        return installed;
    }

    private static int podsKept(Chart chart) {
        return chart.one("StatefulSet", NAME + "-postgres")
                .at("/spec/updateStrategy/rollingUpdate/partition")
                .asInt();
    }

    /** Up to 17 the image's own folder is {@code data}, where the runtime mounts a volume that ends with the pod. */
    @ParameterizedTest
    @CsvSource({
        "15, , 15/docker",
        "17, , 17/docker",
        "18, , 18/docker",
        "18, 18/docker, 18/docker",
        "17, 17/docker 18/docker, 17/docker",
        // Left by a runtime that ignores an image's volumes.
        "17, data, data",
        // Which PostgreSQL then refuses, where a new folder would come up empty.
        "17, 18/docker, 18/docker"
    })
    void theBundledDatabaseIsInTheClaim(String major, String existing, String expected, @TempDir Path folder)
            throws Exception {
        JsonNode container = Chart.render("database.bundled.image=postgres@sha256:" + "0".repeat(64))
                .one("StatefulSet", NAME + "-postgres")
                .at("/spec/template/spec/containers/0");
        String mountPath = Chart.where(container.path("volumeMounts"), "name", "data")
                .path("mountPath")
                .asText();
        assertThat(mountPath).as("as in the first release").isEqualTo("/var/lib/postgresql");
        Path claim = folder.resolve("claim");
        Files.createDirectories(claim.resolve("data"));
        for (String data : existing == null ? new String[0] : existing.split(" ", -1)) {
            Files.writeString(Files.createDirectories(claim.resolve(data)).resolve("PG_VERSION"), "some");
        }
        Path entrypoint = Files.writeString(folder.resolve("docker-entrypoint.sh"), "#!/bin/sh\necho $PGDATA $*");
        Files.setPosixFilePermissions(entrypoint, PosixFilePermissions.fromString("rwx------"));
        Stream<String> start = container.has("command")
                ? container.path("command").valueStream().map(JsonNode::asText)
                : Stream.of(entrypoint.toString());
        String[] command = Stream.concat(
                        start, container.path("args").valueStream().map(JsonNode::asText))
                .map(word -> word.replace(mountPath, claim.toString()))
                .toArray(String[]::new);
        Map<String, String> image = Map.of(
                "PG_MAJOR", major,
                "PGDATA", claim + (major.equals("18") ? "/18/docker" : "/data"),
                "PATH", folder + ":" + System.getenv("PATH"));

        assertThat(new ChildProcess(folder, image, command).awaitSuccess())
                .startsWith(claim.resolve(expected) + " -c max_connections=200 ");
    }

    private static JsonNode bootstrap(Chart chart) {
        return chart.one("Cluster", NAME + "-db").at("/spec/bootstrap");
    }
}
