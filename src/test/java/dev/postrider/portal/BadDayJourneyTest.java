package dev.postrider.portal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.alert.Mailbox;
import dev.postrider.testing.Eventually;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** From a receiver's failure to its repair, with mail, probes and the portal together. */
@QuarkusTest
class BadDayJourneyTest extends BrowserTest {
    private static final String WHY = "The server is down, restarting or overloaded.";

    @Test
    void theOwnerIsToldWhyAndEverythingArrivesWithNoClick() {
        try (Mailbox mailbox = new Mailbox()) {
            String owner = tenant.id().toLowerCase(Locale.ROOT) + "@shop.test";
            api.put(app + "/alerts", Map.of("emails", List.of(owner))).expect(200);
            String endpoint = tenant.endpoint(app, receiver.answering(503));
            api.patch(endpoint + "/delivery", "{'autoRecover': true, 'retrySchedule': [36000]}")
                    .expect(200);
            List<String> messages =
                    Stream.generate(() -> tenant.send(app)).limit(3).toList();
            messages.forEach(message -> tenant.awaitAttempts(app, message, 1));

            clock.advance(Duration.ofMinutes(61));
            Eventually.holds(() -> assertThat(mailbox.of(owner)).hasSize(1));
            assertThat(mailbox.of(owner).get(0).text()).contains("503", WHY, "3 messages");

            page.navigate(portal(Visitor.pathOf(endpoint)) + "#key="
                    + tenant.portal(app, "{}").token());
            see(".notice.bad").containsText(WHY);

            Queue<String> taken = new ConcurrentLinkedQueue<>();
            receiver.behaving((request, response) -> {
                taken.add(request.messageId());
                response.end();
            });
            // Far less than the ten hours that the retries would wait.
            clock.advance(Duration.ofMinutes(16));
            Eventually.holds(() -> assertThat(taken).hasSameSizeAs(messages));

            see("tbody .badge").hasText(new String[] {"Delivered", "Delivered", "Delivered"});
            see(".notice").hasCount(0);
            assertThat(taken).containsExactlyInAnyOrderElementsOf(messages);
        }
    }
}
