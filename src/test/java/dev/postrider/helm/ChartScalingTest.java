package dev.postrider.helm;

import static dev.postrider.helm.Chart.NAME;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Helm creates the new objects before it deletes the old, so in an upgrade both autoscalers exist for a moment. */
class ChartScalingTest {
    private static final String WORKER = NAME + "-worker";

    @ParameterizedTest
    @ValueSource(strings = {NAME, WORKER})
    void movesBetweenTheHpaAndKedaInOneUpgrade(String deployment) {
        String separate = "worker.separate=" + deployment.equals(WORKER);
        JsonNode scaled = Chart.render("production", separate).one("ScaledObject", deployment);
        JsonNode hpa = Chart.render("production", separate, "keda.enabled=false", "worker.autoscaling.enabled=true")
                .all("HorizontalPodAutoscaler")
                .stream()
                .filter(each -> each.at("/spec/scaleTargetRef/name").asText().equals(deployment))
                .findAny()
                .orElseThrow();

        assertThat(kedaAdmits(scaled, hpa)).isTrue();
        assertThat(hpa.at("/metadata/name").asText())
                .as("KEDA's own HPA is deleted with the ScaledObject, so ours must be another")
                .isNotEqualTo(nameOfItsHpa(scaled));
    }

    @Test
    void movesToKedaFromTheHpaOfTheFirstRelease() throws IOException {
        JsonNode scaled = Chart.render("production").one("ScaledObject", WORKER);
        assertThat(kedaAdmits(scaled, Chart.YAML.readTree("metadata: {name: " + WORKER + "}")))
                .isTrue();
        assertThat(kedaAdmits(scaled, Chart.YAML.readTree("metadata: {name: a-strangers}")))
                .isFalse();
    }

    /** The rule of KEDA's admission webhook for a workload that has an HPA already. */
    private static boolean kedaAdmits(JsonNode scaled, JsonNode hpa) {
        return annotation(hpa, "validations.keda.sh/hpa-ownership").equals("false")
                || (annotation(scaled, "scaledobject.keda.sh/transfer-hpa-ownership")
                                .equals("true")
                        && nameOfItsHpa(scaled).equals(hpa.at("/metadata/name").asText()));
    }

    private static String nameOfItsHpa(JsonNode scaled) {
        return scaled.at("/spec/advanced/horizontalPodAutoscalerConfig/name")
                .asText("keda-hpa-" + scaled.at("/metadata/name").asText());
    }

    private static String annotation(JsonNode object, String name) {
        return object.at("/metadata/annotations").path(name).asText();
    }
}
