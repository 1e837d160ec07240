package dev.postrider.portal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class MessagePagesTest extends ApiTest {
    private Visitor customer;
    private String messages;

    @BeforeEach
    void openLink() {
        customer = new Visitor(tenant.portal(app, "{}"));
        messages = Visitor.pathOf(app) + "/messages";
    }

    @Test
    void failedDeliveriesComeFirstEvenFromBeyondTheFirstPage() {
        List<String> healthy = IntStream.range(0, 25)
                .mapToObj(i -> tenant.endpoint(app, receiver))
                .sorted()
                .toList();
        String retrying = failing("[3600]", 500);
        String failed = failing("[]", 500);
        String message = tenant.send(app);
        tenant.awaitAttempts(app, message, 27);

        String first = customer.page(messages + "/" + message);
        String second = customer.page(link(first, "next"));

        List<String> expected = new ArrayList<>(List.of(failed, retrying));
        expected.addAll(healthy);
        assertThat(endpoints(first + second))
                .isEqualTo(expected.stream().map(TestTenant::idOf).toList());
        assertThat(endpoints(customer.page(link(second, "prev")))).isEqualTo(endpoints(first));
    }

    @Test
    void eachCauseIsExplainedOnceAndABodyComesBeforeItsHeaders() {
        String endpoint = failing("[]", 503, 404, 503);
        String message = tenant.send(app);
        for (int attempts = 1; attempts < 3; attempts++) {
            tenant.awaitAttempts(app, message, attempts);
            customer.submit(Visitor.pathOf(endpoint) + "/resend/" + message);
        }
        String last = tenant.awaitAttempts(app, message, 3).get(2).path("id").asText();

        assertThat(customer.page(messages + "/" + message))
                .containsOnlyOnce("down, restarting")
                .containsSubsequence("down, restarting", "nothing at this path");
        assertThat(customer.page(messages + "/" + message + "/attempts/" + last))
                .containsSubsequence("answer 503", "class=\"headers\"", "Request");
    }

    @Test
    void messagesAreFoundByTagAndChannelAndShowTheirEventId() {
        String endpoint = tenant.endpoint(app, receiver);
        String tagged = tenant.send(app, "{'eventType': 'a', 'eventId': 'evt_7', 'tags': ['order#7'], 'payload': {}}");
        String channelled = tenant.send(app, "{'eventType': 'a', 'channels': ['eu+uk'], 'payload': {}}");
        List.of(tagged, channelled).forEach(each -> tenant.awaitDelivery(endpoint, each, "success"));

        assertThat(customer.page(messages)).contains("evt_7");
        for (String list : List.of(messages + "?", messages + "?status=0&", Visitor.pathOf(endpoint) + "?")) {
            assertThat(found(list + "tag=order%237")).containsExactly(tagged);
            assertThat(found(list + "channel=eu%2Buk")).containsExactly(channelled);
            assertThat(found(list + "channel=eu%2Buk&tag=order%237")).isEmpty();
        }
        for (String message : List.of(tagged, channelled)) {
            String search = Visitor.find(customer.page(messages + "/" + message), "href=\"([^\"]*/messages\\?[^\"]*)")
                    .get(0);
            assertThat(found(search)).containsExactly(message);
        }
        assertThat(Visitor.html(customer.get(messages + "?tag=a+b&channel=a+b"), 422))
                .contains("data-complaint=\"tag\"", "data-complaint=\"channel\"");
    }

    private String failing(String schedule, int... statuses) {
        String endpoint = tenant.endpoint(app, new Receiver().answering(statuses));
        api.patch(endpoint + "/delivery", "{'retrySchedule': " + schedule + "}").expect(200);
        return endpoint;
    }

    private List<String> found(String path) {
        return Visitor.find(customer.page(path), "href=\"[^\"]*/messages/(msg_\\w+)");
    }

    private static List<String> endpoints(String page) {
        return Visitor.find(page, "id=\"resend-(\\w+)");
    }

    private static String link(String page, String relation) {
        return Visitor.find(page, "rel=\"" + relation + "\" href=\"([^\"]*)").get(0);
    }
}
