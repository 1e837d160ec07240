package dev.postrider.helm;

import static dev.postrider.helm.Chart.NAME;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChartAdminPortTest {
    @Test
    void isOffByDefault() {
        Chart chart = Chart.render("networkPolicy.enabled=true");
        assertThat(chart.objects().toString()).doesNotContain("ADMIN_PORT", NAME + "-admin", "8072", "\"admin\"");
        assertThat(helmTestUrl(chart)).isEqualTo("http://hooks-postrider:8071");
    }

    @Test
    void inProductionOnlyAServiceInsideTheClusterLeadsToIt() {
        Chart chart = Chart.render("production", "service.type=LoadBalancer");
        JsonNode service = chart.one("Service", NAME + "-admin").path("spec");
        String port = service.at("/ports/0/targetPort").asText();

        assertThat(chart.all("Deployment")).hasSize(2).allSatisfy(deployment -> {
            JsonNode container = deployment.at("/spec/template/spec/containers/0");
            assertThat(Chart.where(container.path("ports"), "name", port)
                            .path("containerPort")
                            .asText())
                    .isEqualTo(variable(container, "POSTRIDER_ADMIN_PORT"));
        });
        assertThat(service.path("type").asText()).isEqualTo("ClusterIP");
        assertThat(chart.one("Service", NAME).findValuesAsText("targetPort")).containsExactly("http");
        assertThat(chart.one("Ingress", NAME).findValues("service"))
                .map(backend -> backend.path("name").asText())
                .containsOnly(NAME);
        assertThat(helmTestUrl(chart)).isEqualTo("http://" + NAME + "-admin:" + service.at("/ports/0/port"));
    }

    @Test
    void theNetworkPolicyAdmitsTheHelmTestAndWhomYouName() {
        Chart chart = Chart.render("production");
        JsonNode testLabels = chart.one("Pod", NAME + "-test").at("/metadata/labels");
        assertThat(peers(chart))
                .singleElement()
                .satisfies(
                        peer -> assertThat(peer.at("/podSelector/matchLabels").properties())
                                .isNotEmpty()
                                .isSubsetOf(testLabels.properties()));

        assertThat(peers(Chart.render("production", "networkPolicy.adminFrom[0].ipBlock.cidr=10.1.0.0/16")))
                .hasSize(2)
                .anyMatch(peer -> peer.at("/ipBlock/cidr").asText().equals("10.1.0.0/16"));
    }

    private static List<JsonNode> peers(Chart chart) {
        return chart.one("NetworkPolicy", NAME)
                .at("/spec/ingress")
                .valueStream()
                .filter(rule -> rule.findValuesAsText("port").contains("admin"))
                .flatMap(rule -> rule.path("from").valueStream())
                .toList();
    }

    private static String helmTestUrl(Chart chart) {
        return variable(chart.one("Pod", NAME + "-test").at("/spec/containers/0"), "POSTRIDER_URL");
    }

    private static String variable(JsonNode container, String name) {
        return Chart.where(container.path("env"), "name", name).path("value").asText();
    }
}
