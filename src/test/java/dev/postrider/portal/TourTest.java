package dev.postrider.portal;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import dev.postrider.testing.NamedOperator;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Opens every page with something on it, at a phone's width. With -Dscreenshots=FOLDER it also takes pictures. */
@QuarkusTest
class TourTest extends BrowserTest {
    private static final String SCREENSHOTS = System.getProperty("screenshots");
    private static final String EVENT = """
            {"name": "%s", "description": "%s", "schemas": {"1": {"type": "object", "required": ["id", "amount"],
             "properties": {"id": {"type": "string", "description": "The same in every event about it."},
               "amount": {"type": "integer", "description": "In the smallest unit of the currency."},
               "currency": {"type": "string", "enum": ["EUR", "USD"]},
               "customer": {"type": "object", "properties": {"email": {"type": "string", "format": "email"}}}},
             "examples": [{"id": "in_8412", "amount": 4900, "currency": "EUR", "customer": {"email": "buyer@example.com"}}]}}}""";

    private final List<String> overflowing = new ArrayList<>();
    private int pictures;

    @Test
    void noPageIsWiderThanAPhone() {
        api.put("/api/v1/branding", "{'displayName': 'Acme Payments', 'color': '#0f766e'}")
                .expect(200);
        tenant.plan("{'requestsPerMinute': 6000, 'endpointsPerApp': 20, 'retentionDays': 30}");
        page.navigate(link(app, "{}"));
        look("no-endpoints");
        List<String> types = List.of("invoice.paid", "invoice.overdue", "order.created", "order.shipped");
        types.forEach(type -> api.post(
                        "/api/v1/event-type", EVENT.formatted(type, "An " + type.replace(".", " is ") + "."))
                .expect(201));
        String base = Visitor.pathOf(app);
        String inbox = new Visitor(api).submit(base + "/inboxes");
        tenant.endpoint(
                app, new Receiver().answering(410), "'description': 'Old warehouse', 'eventTypes': ['order.*']");
        String flaky = tenant.endpoint(
                app,
                new Receiver().answering(503),
                "'description': 'Accounting', 'eventTypes': ['invoice.paid'], 'headers': {'X-Team': 'books', 'Authorization': 'x'}");
        api.patch(flaky + "/delivery", "{'retrySchedule': [3600], 'ordered': true}")
                .expect(200);
        String main = tenant.endpoint(app, receiver, "'description': 'Production'");
        List<String> messages = IntStream.range(0, 6)
                .mapToObj(i -> tenant.send(
                        app,
                        "{'eventType': '%s', 'eventId': 'evt_%d', 'payload': {'id': 'in_8412', 'amount': 4900, 'paid': true, 'customer': {'email': 'buyer@example.com'}}}"
                                .formatted(types.get(i % 4), i)))
                .toList();
        tenant.awaitAttempts(app, messages.get(0), 3);
        addHistory(main);

        String endpoint = Visitor.pathOf(main);
        visit(
                base + "/endpoints",
                base + "/endpoints/new",
                endpoint,
                Visitor.pathOf(flaky) + "/settings",
                Visitor.pathOf(flaky) + "/delivery",
                endpoint + "/security");
        open(endpoint + "/transformation", control("Try"), "#result h4");
        open(endpoint + "/testing", control("Try it"), "#result h4");
        open(endpoint + "/recovery", control("Start"), ".task .good");
        open(inbox, "summary", ".more h4");
        open(base + "/messages/" + messages.get(0), "summary:has(.bad)", ".more h4");
        visit(base + "/messages", base + "/events", base + "/events/invoice.paid", base + "/verifying");

        page.navigate(portal("login"));
        look("sign-in");
        signIn(api.token());
        see("h1").hasText("Applications");
        visit(
                "tenant/applications",
                base + "/manage",
                "tenant/event-types",
                "tenant/event-types/invoice.paid",
                "tenant/keys",
                "tenant/branding",
                "tenant/usage",
                "tenant/audit-log");
        click("Sign out");
        NamedOperator.create(operator, "Support", true);
        signIn(operator.token());
        see("h1").hasText("Overview");
        String own = "operator/tenants/" + tenant.id();
        visit(
                "operator/overview",
                "operator/tenants",
                own,
                own + "/settings",
                "operator/plans",
                "operator/recovery",
                "operator/operators");

        assertThat(overflowing).isEmpty();
    }

    private void addHistory(String endpoint) {
        sql.execute("""
                insert into postrider.endpoint_tally
                select date_trunc('hour', now()) - n * interval '1 hour', good, 0, 0, good, bad, (good + bad) * (110 + n * 37 % 41 + bad * 2), ?
                from generate_series(0, 48) n,
                     lateral (select (230 + 110 * sin(n / 3.5) + n * 53 % 47)::int as good, greatest(0, 64 - 24 * abs(n - 9)) as bad) counts
                on conflict (endpoint_id, hour) do update set good_attempts = excluded.good_attempts, duration_ms = excluded.duration_ms""", TestTenant.idOf(endpoint));
        sql.execute("""
                insert into postrider.tenant_tally
                select ?, current_date - n, 5000 + n * 977 % 2300 - n * 90, 6100 + n * 977 % 2300 - n * 90, n * n * 37 % 300 from generate_series(1, 29) n
                on conflict do nothing""", tenant.id());
    }

    private void visit(String... paths) {
        for (String path : paths) {
            page.navigate(portal(path));
            look(path);
        }
    }

    private void open(String path, String control, String result) {
        page.navigate(portal(path));
        page.locator(control).first().click();
        page.locator(result).first().waitFor();
        look(path);
    }

    private void look(String path) {
        page.locator("h1").waitFor();
        String name = "%02d-%s".formatted(++pictures, path.replaceAll(".*/", "").replaceAll("_.*", ""));
        if (SCREENSHOTS != null) {
            picture(name + "-light");
            page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
            picture(name + "-dark");
            page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.LIGHT));
        }
        page.setViewportSize(375, 740);
        Locator boxes = page.locator("html, .card");
        if (boxes.evaluateAll("boxes => boxes.some(box => box.scrollWidth > box.clientWidth + 1)")
                .equals(true)) {
            overflowing.add(name);
        }
        if (SCREENSHOTS != null) {
            picture(name + "-phone");
        }
        page.setViewportSize(1280, 800);
    }

    private void picture(String name) {
        // A loopback URL says nothing to a reader of the docs.
        page.locator(".head code, .lead code, .title code")
                .evaluateAll(
                        "codes => codes.forEach(code => code.textContent = code.textContent.replace(/^http:[^-]*(-\\w+){4}$/, 'https://shop.example.com/webhooks'))");
        page.screenshot(new Page.ScreenshotOptions()
                .setPath(Path.of(SCREENSHOTS, name + ".png"))
                .setFullPage(true));
    }
}
