package dev.postrider.helm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Scratch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** What real Helm renders from the chart, as the release {@code hooks} in the namespace {@code shop}. */
public record Chart(List<JsonNode> objects) {
    static final String NAME = "hooks-postrider";
    static final Path FOLDER = Path.of("helm", "postrider").toAbsolutePath();

    private static final Path WITH_HOOKS = copyWithHooksAsPlainObjects();
    private static final String KUBERNETES = "1.30.0";
    private static final String KUBECONFIG = """
            {"apiVersion": "v1", "kind": "Config", "current-context": "test",
             "clusters": [{"name": "test", "cluster": {"server": "%s"}}],
             "contexts": [{"name": "test", "context": {"cluster": "test"}}]}""";
    private static final String RESOURCES = """
            {"kind": "APIResourceList", "groupVersion": "%s",
             "resources": [{"name": "%s", "kind": "%s", "namespaced": true}]}""";

    /** Refuses repeated keys and unknown fields, which fabric8's models would otherwise put aside. */
    static final ObjectMapper YAML = YAMLMapper.builder()
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .annotationIntrospector(new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return false;
                }
            })
            .build();

    /** Each of the values is the name of an example, or an assignment as {@code --set} takes it. */
    static Chart render(String... values) {
        return renderOver(new Chart(List.of()), values);
    }

    /** As an upgrade would: the chart's lookups find the objects of an earlier rendering. */
    static Chart renderOver(Chart installed, String... values) {
        TemplateCommand template = installed.templateOver();
        for (String value : values) {
            if (value.contains("=")) {
                template.set(value.substring(0, value.indexOf('=')), value.substring(value.indexOf('=') + 1));
            } else {
                template.withValuesFile(FOLDER.resolve("examples/" + value + ".yaml"));
            }
        }
        return read(template);
    }

    /** With a file of values from anywhere. */
    public static Chart render(Path values) {
        return read(new Chart(List.of()).templateOver().withValuesFile(values));
    }

    /** The names of the examples. */
    static List<String> examples() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER.resolve("examples"))) {
            return files.map(file -> file.getFileName().toString().replace(".yaml", ""))
                    .sorted()
                    .toList();
        }
    }

    private TemplateCommand templateOver() {
        standInForTheCluster();
        return new Helm(WITH_HOOKS)
                .template()
                .withName("hooks")
                .withNamespace("shop")
                .withKubeVersion(KUBERNETES);
    }

    private static Chart read(TemplateCommand template) {
        try {
            List<JsonNode> documents = YAML.readerFor(JsonNode.class)
                    .<JsonNode>readValues(template.call())
                    .readAll();
            return new Chart(documents.stream().filter(JsonNode::isObject).toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** What installing prints. */
    static String notes(String valuesFile) {
        new Chart(List.of()).standInForTheCluster();
        return new Helm(FOLDER)
                .install()
                .withName("hooks")
                .withNamespace("shop")
                .withKubeVersion(KUBERNETES)
                .withValuesFile(FOLDER.resolve(valuesFile))
                .clientOnly()
                .dryRun()
                .call()
                .getOutput();
    }

    /** Unlike {@code helm template}, helm-java sends lookups to the cluster of KUBECONFIG, which must not be a real one. */
    private void standInForTheCluster() {
        Path config = Path.of("target", "kubeconfig").toAbsolutePath();
        try {
            Files.writeString(config, KUBECONFIG.formatted(asCluster().url()));
            Path used = Path.of(requireNonNullElse(System.getenv("KUBECONFIG"), "unset"));
            assertThat(Files.exists(used) && Files.isSameFile(used, config))
                    .as("KUBECONFIG is %s, as Maven sets it", config)
                    .isTrue();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** helm-java leaves hooks out of what it renders, and the test pod is one. */
    private static Path copyWithHooksAsPlainObjects() {
        Path copy = Path.of("target", "chart").toAbsolutePath();
        Scratch.delete(copy);
        try (Stream<Path> files = Files.walk(FOLDER)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path target = copy.resolve(FOLDER.relativize(file));
                Files.createDirectories(target.getParent());
                Files.writeString(target, Files.readString(file).replace("helm.sh/hook:", "was-hook:"));
            }
            return copy;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Receiver asCluster() {
        return new Receiver().behaving((request, response) -> {
            response.putHeader("Content-Type", "application/json");
            String path = URI.create(request.uri()).getPath();
            if (path.endsWith("/v1")) {
                response.end(
                        path.endsWith("/apps/v1")
                                ? RESOURCES.formatted("apps/v1", "statefulsets", "StatefulSet")
                                : RESOURCES.formatted("v1", "secrets", "Secret"));
                return;
            }
            objects.stream()
                    .filter(object -> path.endsWith("/namespaces/shop/%ss/%s"
                            .formatted(
                                    object.path("kind").asText().toLowerCase(Locale.ROOT),
                                    object.at("/metadata/name").asText())))
                    .findAny()
                    .ifPresentOrElse(
                            object -> response.end(object.toString()),
                            () -> response.setStatusCode(404).end());
        });
    }

    List<JsonNode> all(String kind) {
        return objects.stream()
                .filter(object -> object.path("kind").asText().equals(kind))
                .toList();
    }

    JsonNode one(String kind, String name) {
        return all(kind).stream()
                .filter(object -> object.at("/metadata/name").asText().equals(name))
                .findAny()
                .orElseThrow(() -> new AssertionError("There is no " + kind + " " + name));
    }

    /** The item of a list whose field has this value. */
    static JsonNode where(JsonNode list, String field, String value) {
        return list.valueStream()
                .filter(item -> item.path(field).asText().equals(value))
                .findAny()
                .orElseThrow(() -> new AssertionError("No " + field + " is " + value + " in " + list));
    }

    /** Pods and pod templates: each has metadata and a spec. */
    List<JsonNode> pods() {
        return Stream.concat(
                        all("Pod").stream(),
                        objects.stream()
                                .map(object -> object.at("/spec/template"))
                                .filter(JsonNode::isObject))
                .toList();
    }

    /** A container's environment as the kubelet makes it, from the chart's Secrets and these others, by name/key. */
    Map<String, String> environment(JsonNode container, Map<String, String> otherSecrets) {
        Map<String, String> secrets = new HashMap<>(otherSecrets);
        all("Secret")
                .forEach(secret -> secret.path("data")
                        .propertyStream()
                        .forEach(entry -> secrets.put(
                                secret.at("/metadata/name").asText() + "/" + entry.getKey(),
                                new String(
                                        Base64.getDecoder()
                                                .decode(entry.getValue().asText()),
                                        UTF_8))));
        Map<String, String> environment = new HashMap<>();
        for (JsonNode variable : container.path("env")) {
            JsonNode reference = variable.at("/valueFrom/secretKeyRef");
            String value;
            if (reference.isMissingNode()) {
                assertThat(variable.path("value").isTextual())
                        .as("%s is a string", variable)
                        .isTrue();
                value = variable.path("value").asText();
                for (Map.Entry<String, String> earlier : environment.entrySet()) {
                    value = value.replace("$(" + earlier.getKey() + ")", earlier.getValue());
                }
            } else {
                value = secrets.get(reference.path("name").asText() + "/"
                        + reference.path("key").asText());
                assertThat(value != null || reference.path("optional").asBoolean())
                        .as("%s exists", reference)
                        .isTrue();
            }
            if (value != null) {
                assertThat(environment.put(variable.path("name").asText(), value))
                        .as("%s is set once", variable)
                        .isNull();
            }
        }
        return environment;
    }

    JsonNode container(String deployment) {
        return one("Deployment", deployment).at("/spec/template/spec/containers/0");
    }
}
