package dev.postrider.tenancy.branding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.portal.Visitor;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class BrandingTest extends ApiTest {
    private static final String PIXEL =
            "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

    @Test
    void thePortalWearsTheBrand() {
        Visitor customer = new Visitor(tenant.portal(app, "{}"));
        String endpoints = Visitor.pathOf(app) + "/endpoints";
        assertThat(customer.page(endpoints)).contains("<strong>Acme</strong>");

        JsonNode saved = api.put(
                        "/api/v1/branding",
                        Map.of("displayName", "Acme Pay", "color", "#FFFF00", "logo", "data:text/html;base64," + PIXEL))
                .expect(200);

        assertThat(saved.path("logo").asText()).isEqualTo("data:image/png;base64," + PIXEL);
        assertThat(api.get("/api/v1/branding").json()).isEqualTo(saved);
        String page = customer.page(endpoints);
        assertThat(page).contains("<strong>Acme Pay</strong>", "data-brand=\"#ffff00\" data-on-brand=\"#000000\"");
        Api.Answer logo = api.withToken(null)
                .get("/portal/" + Visitor.find(page, "<img src=\"([^\"]*)").get(0));
        assertThat(logo.text()).contains("PNG");
        assertThat(logo.headers())
                .containsEntry("Content-Type", "image/png")
                .containsEntry("X-Content-Type-Options", "nosniff");
    }

    @Test
    void theFormKeepsTheLogoUntilItIsRemoved() {
        Visitor staff = new Visitor(api);
        staff.submit("tenant/branding", "logo", "data:image/png;base64," + PIXEL);
        staff.submit("tenant/branding", "displayName", "New", "logo", "");
        assertThat(api.get("/api/v1/branding").json().path("logo").asText()).endsWith(PIXEL);
        staff.submit("tenant/branding", "displayName", "New", "removeLogo", "on");
        assertThat(api.get("/api/v1/branding").json().path("logo").isNull()).isTrue();
    }

    @Test
    void whatIsNoColourOrNoSmallRasterIsRefused() {
        api.put("/api/v1/branding", Map.of("color", "red; x")).expectInvalid("body.color");
        assertThat(refusal(dataUrl("<svg xmlns='http://www.w3.org/2000/svg'/>".getBytes(UTF_8))))
                .contains("PNG, JPEG or WebP");
        assertThat(refusal(dataUrl(Arrays.copyOf(Base64.getDecoder().decode(PIXEL), (256 << 10) + 1))))
                .contains("256 KiB");
        assertThat(refusal("logo.png")).contains("data: URL");
        assertThat(refusal("data:image/png;base64,!")).contains("data: URL");
    }

    private String refusal(String logo) {
        return api.put("/api/v1/branding", Map.of("logo", logo)).expectInvalid("body.logo");
    }

    private static String dataUrl(byte[] bytes) {
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(bytes);
    }
}
