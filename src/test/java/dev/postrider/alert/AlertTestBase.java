package dev.postrider.alert;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.alert.mail.MailSender;
import dev.postrider.alert.watch.AlertWatch;
import dev.postrider.base.share.Account;
import dev.postrider.history.stats.TallyRollup;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.TestTenant;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** An application with one endpoint that has no retries, so that each message is one attempt at a known time. */
public abstract class AlertTestBase extends ApiTest {
    protected static final String FAILING = "A webhook endpoint of Corner Shop is failing";
    protected static final String SOON = "A webhook endpoint of Corner Shop will soon be disabled";
    protected static final String DISABLED = "A webhook endpoint of Corner Shop was disabled";
    protected static final String RECOVERED = "A webhook endpoint of Corner Shop has recovered";
    protected static final Duration OVER_AN_HOUR = Duration.ofMinutes(61);

    @Inject
    TallyRollup tallies;

    @Inject
    protected AlertWatch watch;

    @Inject
    protected MailSender sender;

    protected Mailbox mailbox;
    protected String endpoint;

    /** No other test has it. */
    protected String reader;

    @BeforeEach
    protected void addEndpoint() {
        mailbox = new Mailbox();
        reader = tenant.id().toLowerCase(Locale.ROOT) + "@shop.test";
        endpoint = tenant.endpoint(app, receiver);
        api.patch(endpoint + "/delivery", "{'retrySchedule': []}").expect(200);
    }

    /** Its streaks would otherwise be announced in a later test. */
    @AfterEach
    protected void deleteTenant() {
        mailbox.close();
        operator.delete("/admin/v1/tenant/" + tenant.id()).expect(204);
    }

    protected JsonNode setAddresses(Api client, String... emails) {
        return client.put(app + "/alerts", Map.of("emails", List.of(emails))).expect(200);
    }

    protected List<String> statuses() {
        return api.get(app + "/alerts").expect(200).findValuesAsText("status");
    }

    protected List<String> subjects() {
        return mailbox.of(reader).stream().map(Mailbox.Received::subject).toList();
    }

    protected Mailbox.Received lastMail() {
        List<Mailbox.Received> all = mailbox.of(reader);
        return all.get(all.size() - 1);
    }

    protected void failForAnHour() {
        attempt(503);
        clock.advance(OVER_AN_HOUR);
        attempt(503);
    }

    protected void attempt(int status) {
        receiver.answering(status);
        attempt();
    }

    protected void attempt() {
        tenant.awaitAttempts(app, tenant.send(app), 1);
        pass(Duration.ZERO);
    }

    /** Lets the time pass, and the jobs do all that is due. */
    protected void pass(Duration time) {
        clock.advance(time);
        announce();
        clock.advance(Duration.ofSeconds(3));
        sender.sendDue();
    }

    protected void announce() {
        Eventually.holds(() -> {
            tallies.fold();
            assertThat(sql.anyRow("select from postrider.tally_log, unnest(tallies) where tenant_id = ?", tenant.id()))
                    .isFalse();
        });
        // A look covers 5,000 streaks, and passes over an application that is busy.
        for (int look = 0; look < 3; look++) {
            watch.look();
            Eventually.holds(() -> assertThat(watch.isBusy(new Account(tenant.id(), TestTenant.idOf(app))))
                    .isFalse());
        }
    }

    protected long rows(String table) {
        return sql.number("select count(*) from postrider.%s where app_id = ?".formatted(table), TestTenant.idOf(app));
    }
}
