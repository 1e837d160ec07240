package dev.postrider.helm;

import static dev.postrider.helm.Chart.NAME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import dev.postrider.base.json.Json;
import dev.postrider.base.settings.Role;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.kubernetes.model.annotation.Group;
import io.fabric8.kubernetes.model.annotation.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ChartTest {
    private static final List<Class<?>> MODELS = List.of(
            ConfigMap.class,
            Pod.class,
            Secret.class,
            Service.class,
            Deployment.class,
            StatefulSet.class,
            HorizontalPodAutoscaler.class,
            Ingress.class,
            NetworkPolicy.class,
            PodDisruptionBudget.class);
    private static final Set<String> CUSTOM_KINDS =
            Set.of("Cluster", "ScaledObject", "ServiceMonitor", "PrometheusRule");

    @Test
    void passesTheStrictLint() {
        LintResult lint = new Helm(Chart.FOLDER).lint().strict().call();
        assertThat(lint.isFailed()).as("%s", lint.getMessages()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("dev.postrider.helm.ChartSchemaTest#variants")
    void rendersValidRestrictedObjectsThatFindEachOther(String values) throws IOException {
        Chart chart = Chart.render(values.split(" "));
        for (JsonNode object : chart.objects()) {
            parseStrictly(object);
        }
        for (JsonNode pod : chart.pods()) {
            assertThat(pod.at("/spec/securityContext/runAsNonRoot").asBoolean()).isTrue();
            assertThat(pod.at("/spec/securityContext/seccompProfile/type").asText())
                    .isEqualTo("RuntimeDefault");
            assertThat(Stream.concat(
                            pod.at("/spec/containers").valueStream(),
                            pod.at("/spec/initContainers").valueStream()))
                    .allSatisfy(container -> {
                        assertThat(container.path("securityContext"))
                                .hasToString(
                                        "{\"allowPrivilegeEscalation\":false,\"readOnlyRootFilesystem\":true,\"capabilities\":{\"drop\":[\"ALL\"]}}");
                        assertThat(container.at("/resources/limits/memory").isTextual())
                                .isTrue();
                    });
        }
        for (JsonNode service : chart.all("Service")) {
            assertThat(chart.pods())
                    .filteredOn(pod -> service.at("/spec/selector")
                            .propertyStream()
                            .allMatch(label -> label.getValue()
                                    .equals(pod.at("/metadata/labels").path(label.getKey()))))
                    .isNotEmpty()
                    .allMatch(pod -> pod.at("/spec/containers/0/ports")
                            .findValues("name")
                            .contains(service.at("/spec/ports/0/targetPort")));
        }
    }

    @Test
    void theStrictParseCatchesATypo() {
        JsonNode deployment = Chart.render().one("Deployment", NAME);
        ((ObjectNode) deployment.at("/spec/template/spec/containers/0")).put("imagePullPolcy", "Never");
        assertThatThrownBy(() -> parseStrictly(deployment)).hasMessageContaining("imagePullPolcy");
    }

    @Test
    void aTrialNeedsNothingFromOutsideAndGivesValidSettings() {
        Chart chart = Chart.render("settings.MAX_IN_FLIGHT=1000000", "settings.HTTPS_ONLY=false", "drainSeconds=45");
        Map<String, String> environment = chart.environment(chart.container(NAME), Map.of());
        Settings settings = Settings.parse(environment::get);

        assertThat(environment.keySet())
                .filteredOn(name -> name.startsWith("POSTRIDER_"))
                .isSubsetOf(Stream.of(Setting.values()).map(Setting::variable).toList());
        assertThat(settings.database().location()).isEqualTo(NAME + "-postgres:5432/postrider");
        JsonNode postgres = chart.one("StatefulSet", NAME + "-postgres").at("/spec/template/spec/containers/0");
        assertThat(chart.environment(postgres, Map.of()))
                .containsEntry("POSTGRES_PASSWORD", settings.database().password());
        assertThat(settings.roles()).containsExactlyInAnyOrder(Role.API, Role.WORKER);
        assertThat(settings.maxInFlight()).isEqualTo(1_000_000);
        assertThat(settings.httpsOnly()).isFalse();
        assertThat(chart.one("Deployment", NAME)
                        .at("/spec/template/spec/terminationGracePeriodSeconds")
                        .asLong())
                .isGreaterThan(settings.drainTimeout().toSeconds() + 10);
    }

    @Test
    void productionHoldsNoSecretAndLeavesReplicasToTheAutoscalers() {
        Chart chart = Chart.render("production");
        assertThat(chart.all("Secret")).isEmpty();
        assertThat(chart.all("Deployment"))
                .hasSize(2)
                .noneMatch(deployment -> deployment.path("spec").has("replicas"));
        assertThat(chart.all("HorizontalPodAutoscaler"))
                .map(each -> each.at("/spec/scaleTargetRef/name").asText())
                .containsExactly(NAME);
        assertThat(chart.one("ScaledObject", NAME + "-worker")
                        .at("/spec/triggers/0/metadata/query")
                        .asText())
                .isEqualTo("max(postrider_backlog_due{namespace=\"shop\",job=\"hooks-postrider-metrics\"})");
        assertThat(chart.one("PrometheusRule", NAME).findValuesAsText("expr"))
                .isNotEmpty()
                .allMatch(rule -> rule.contains("job=\"hooks-postrider-metrics\""));
    }

    @ParameterizedTest
    @CsvSource({
        "api.replica=2, replica",
        "settings.RETENSION=1d, RETENSION",
        "settings.PORT=80, PORT",
        "database.mode=external, existingSecret",
        "ingress.enabled=true, ingress.host",
        "keda.enabled=true, serviceMonitor",
        "trustedCa.configMap=a trustedCa.secret=b, trustedCa"
    })
    void refusesBadValuesByName(String value, String named) {
        assertThatThrownBy(() -> Chart.render(value.split(" "))).hasMessageContaining(named);
    }

    @Test
    void generatedSecretsAreReadBackFromTheCluster() {
        Chart first = Chart.render();
        assertThat(Chart.render().all("Secret")).doesNotContainAnyElementsOf(first.all("Secret"));
        ((ObjectNode) first.one("Secret", NAME).path("data")).put("decryption-keys", "b2xk");
        assertThat(Chart.renderOver(first).all("Secret")).hasSize(2).isEqualTo(first.all("Secret"));
    }

    @Test
    void theNotesSayHowToReachIt() {
        assertThat(Chart.notes("values.yaml"))
                .contains("port-forward service/" + NAME + " 8071:8071")
                .doesNotContain(NAME + "-admin");
        assertThat(Chart.notes("examples/production.yaml")).contains("port-forward service/" + NAME + "-admin 8072");
    }

    /** With ndots of 1, a name such as postrider-db-rw.shop would go to public name servers first. */
    @Test
    void podsResolveNamesAsTheClusterDoes() {
        assertThat(Chart.render("cloudnativepg").pods())
                .isNotEmpty()
                .noneMatch(pod -> pod.path("spec").has("dnsConfig"));
    }

    @ParameterizedTest
    @CsvSource({"configMap, /configMap/name", "secret, /secret/secretName"})
    void everyNodeFindsTheTrustedAuthorities(String source, String pointer) {
        Chart chart = Chart.render("worker.separate=true", "trustedCa." + source + "=company", "trustedCa.key=all.pem");
        assertThat(chart.all("Deployment")).hasSize(2).allSatisfy(deployment -> {
            JsonNode pod = deployment.at("/spec/template/spec");
            JsonNode container = pod.at("/containers/0");
            Path file = Settings.parse(chart.environment(container, Map.of())::get)
                    .trustedCaFile()
                    .orElseThrow();
            JsonNode mount = Chart.where(
                    container.path("volumeMounts"),
                    "mountPath",
                    file.getParent().toString());
            JsonNode volume =
                    Chart.where(pod.path("volumes"), "name", mount.path("name").asText());
            assertThat(volume.at(pointer).asText()).isEqualTo("company");
            assertThat(Chart.where(volume.path(source).path("items"), "key", "all.pem")
                            .path("path")
                            .asText())
                    .isEqualTo(file.getFileName().toString());
        });
    }

    /** An upgrade with --reuse-values renders with the defaults of the installed chart. */
    @Test
    void rendersWithoutTheValuesThatTheFirstReleaseLacks() {
        String[] released = {
            "cloudnativepg",
            "admin=null",
            "trustedCa=null",
            "networkPolicy.adminFrom=null",
            "mail=null",
            "networkPolicy.mailTo=null",
            "networkPolicy.mailPort=null"
        };
        assertThat(Chart.render(released)).isEqualTo(Chart.render("cloudnativepg"));
    }

    @Test
    void theTableAndTheSchemaCoverEveryValueAndSetting() throws IOException {
        JsonNode schema = Json.tree(Files.readString(Chart.FOLDER.resolve("values.schema.json")));
        List<String> documented = Files.readAllLines(Chart.FOLDER.resolve("README.md")).stream()
                .filter(line -> line.startsWith("| `"))
                .map(line -> line.split("`", -1)[1])
                .toList();
        assertThat(leaves("", schema).filter(path -> !path.equals("global")))
                .containsExactlyInAnyOrderElementsOf(documented);

        Chart chart = Chart.render(
                "admin.enabled=true", "trustedCa.secret=company", "mail.existingSecret=smtp", "mail.from=a@b.test");
        Stream<String> setByTheChart = chart.container(NAME)
                .path("env")
                .valueStream()
                .map(variable -> variable.path("name").asText());
        Stream<String> open = schema.at("/properties/settings/propertyNames/enum")
                .valueStream()
                .map(name -> "POSTRIDER_" + name.asText());
        assertThat(Stream.concat(setByTheChart, open))
                .containsAll(EnumSet.complementOf(EnumSet.of(Setting.DATA_DIR)).stream()
                        .map(Setting::variable)
                        .toList());
    }

    private static Stream<String> leaves(String path, JsonNode schema) {
        return schema.has("properties")
                ? schema.path("properties")
                        .propertyStream()
                        .flatMap(child -> leaves(path + "." + child.getKey(), child.getValue()))
                : Stream.of(path.substring(1));
    }

    private static void parseStrictly(JsonNode object) throws IOException {
        String kind = object.path("kind").asText();
        if (!CUSTOM_KINDS.contains(kind)) {
            Class<?> model = MODELS.stream()
                    .filter(each -> each.getSimpleName().equals(kind))
                    .findAny()
                    .orElseThrow();
            String version = model.getAnnotation(Group.class).value() + "/"
                    + model.getAnnotation(Version.class).value();
            assertThat(object.path("apiVersion").asText()).isEqualTo(version.replaceFirst("^/", ""));
            Chart.YAML.treeToValue(object, model);
        }
    }
}
