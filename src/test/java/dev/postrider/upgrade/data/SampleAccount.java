package dev.postrider.upgrade.data;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.portal.Visitor;
import dev.postrider.testing.Api;
import dev.postrider.testing.TestTenant;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import javax.imageio.ImageIO;

/** Has a release store tenants, credentials, event types, applications and a test inbox. */
final class SampleAccount {
    static final String TENANT = "tenant";
    static final String SIGNING_KEY = "signing key";
    static final String PORTAL = "portal";
    static final String SHOP = "/api/v1/app/shop";
    static final String INBOX_TEXT = "seen-in-the-inbox";

    final TestTenant tenant;
    final Map<String, String> tokens = new TreeMap<>();
    final String signingSecret;
    final String inboxRequestPage;

    private final Api api;

    SampleAccount(Api operator) throws IOException {
        tenant = TestTenant.create(operator);
        api = tenant.api();
        tenant.plan(
                "{'requestsPerMinute': 100000, 'requestsPerDay': 1000000, 'endpointsPerApp': 50, 'retentionDays': 30}");
        operator.post("/admin/v1/tenant", "{'name': 'Acme trials', 'environment': 'sandbox', 'suspended': true}")
                .expect(201);
        api.put("/api/v1/branding", Map.of("displayName", "Acme Hooks", "color", "#0f766e", "logo", logo()))
                .expect(200);
        eventTypes();
        String shopId = api.post(
                        "/api/v1/app", "{'name': 'Corner Café', 'uid': 'shop', 'metadata': {'region': 'north'}}")
                .expect(201)
                .path("id")
                .asText();

        tokens.put(Installation.OPERATOR, operator.token());
        tokens.put(TENANT, api.token());
        key(
                "reading key",
                "'scopes': ['read'], 'appIds': ['%s'], 'expiresAt': '%s'"
                        .formatted(shopId, Instant.now().plus(Duration.ofDays(1))));
        api.delete("/api/v1/key/"
                        + key("revoked key", "'scopes': ['read']").path("id").asText())
                .expect(204);
        signingSecret = key(SIGNING_KEY, "'requireSignature': true")
                .path("signingSecret")
                .asText();
        inboxRequestPage = inbox();
    }

    private JsonNode key(String name, String fields) {
        JsonNode key = api.post("/api/v1/key", "{'name': '" + name + "', " + fields + "}")
                .expect(201);
        tokens.put(name, key.path("token").asText());
        return key;
    }

    private void eventTypes() {
        api.post("/api/v1/event-type", """
                {'name': 'order.refunded', 'description': 'Money went back', 'groupName': 'Orders', 'featureFlags': ['beta'],
                 'schemas': {'1': {'type': 'object', 'required': ['amount'], 'examples': [{'amount': 1}]}}}""").expect(201);
        api.put("/api/v1/event-type/order.refunded/validation", "{'enabled': true}")
                .expect(200);
        api.put("/api/v1/event-type/order.refunded/retry-schedule", "{'retrySchedule': [{'secs': 60}, {'secs': 3600}]}")
                .expect(200);
        api.post(
                        "/api/v1/event-type",
                        "{'name': 'order.faxed', 'description': 'Gone', 'archived': true, 'deprecated': true}")
                .expect(201);
        tenant.eventType("order.paid");
    }

    /** In an application of its own, as an inbox gets every message. */
    private String inbox() {
        String app = "/api/v1/app/"
                + api.post("/api/v1/app", "{'name': 'Workshop', 'throttleRate': 100}")
                        .expect(201)
                        .path("id")
                        .asText();
        Api portal = tenant.portal(app, "{'featureFlags': ['beta'], 'sessionId': 'first-visit'}");
        tokens.put(PORTAL, portal.token());
        Visitor customer = new Visitor(portal);
        String page = customer.submit(Visitor.pathOf(app) + "/inboxes");
        tenant.awaitAttempts(
                app, tenant.send(app, "{'eventType': 'order.paid', 'payload': {'note': '" + INBOX_TEXT + "'}}"), 1);
        return "/portal/" + page + "/"
                + Visitor.find(customer.page(page), "/inbox/(\\d+)").get(0);
    }

    private static String logo() throws IOException {
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(new BufferedImage(2, 2, BufferedImage.TYPE_INT_RGB), "png", png);
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(png.toByteArray());
    }
}
