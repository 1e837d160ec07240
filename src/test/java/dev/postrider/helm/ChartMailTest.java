package dev.postrider.helm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.settings.MailSettings;
import dev.postrider.base.settings.Settings;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ChartMailTest {
    @Test
    void isOffByDefaultAndWithTheValuesOfTheFirstRelease() {
        assertThat(Chart.render().objects().toString()).doesNotContain("SMTP_URL", "MAIL_FROM");
        assertThat(Chart.render("mail=null").objects().toString()).doesNotContain("SMTP_URL");
    }

    @Test
    void everyNodeTakesTheUrlFromASecret() {
        String url = "smtps://user:password@mail.test";
        Chart chart = Chart.render("worker.separate=true", "mail.existingSecret=smtp", "mail.from=alerts@hooks.test");

        assertThat(chart.all("Deployment")).hasSize(2).allSatisfy(deployment -> {
            Map<String, String> environment =
                    chart.environment(deployment.at("/spec/template/spec/containers/0"), Map.of("smtp/url", url));
            assertThat(Settings.parse(environment::get).mail())
                    .contains(new MailSettings(URI.create(url), "alerts@hooks.test"));
        });
    }

    @Test
    void needsASenderAndRefusesTheUrlInPlainText() {
        assertThatThrownBy(() -> Chart.render("mail.existingSecret=smtp")).hasMessageContaining("mail.from");
        assertThatThrownBy(() -> Chart.render("settings.SMTP_URL=smtp://mail.test"))
                .hasMessageContaining("SMTP_URL");
    }

    @Test
    void theNetworkPolicyOpensOnePortOfAPrivateServer() {
        JsonNode rules = Chart.render("production", "networkPolicy.mailTo[0].ipBlock.cidr=10.9.0.1/32")
                .one("NetworkPolicy", Chart.NAME)
                .at("/spec/egress");

        assertThat(rules)
                .filteredOn(rule -> rule.toString().contains("10.9.0.1/32"))
                .singleElement()
                .satisfies(rule -> assertThat(rule.findValuesAsText("port")).containsExactly("587"));
    }
}
