package dev.postrider.message.polling;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.svix.Svix;
import com.svix.SvixOptions;
import com.svix.api.MessagePoller;
import com.svix.api.MessagePollerConsumerPollOptions;
import com.svix.api.MessagePollerPollOptions;
import com.svix.internalapi.MessagePollerv2;
import com.svix.internalapi.MessagePollerv2ConsumerPollOptions;
import com.svix.models.PollerV2CommitIn;
import com.svix.models.PollerV2MessageOut;
import com.svix.models.PollingEndpointConsumerSeekIn;
import com.svix.models.PollingEndpointMessageOut;
import com.svix.models.PollingEndpointOut;
import com.svix.models.StartingPosition;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.controls.StoredFilters;
import dev.postrider.message.FilterRun;
import dev.postrider.message.Messages;
import dev.postrider.outbox.Content;
import dev.postrider.outbox.Envelope;
import dev.postrider.outbox.Message;
import dev.postrider.outbox.Outbox;
import dev.postrider.outbox.Submission;
import dev.postrider.outbox.operational.OperationalEvents;
import dev.postrider.tenancy.access.Actor;
import dev.postrider.tenancy.tenant.Tenants;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Statements;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class PollingTest extends ApiTest {
    @Inject
    Outbox outbox;

    @Inject
    Messages messages;

    @Inject
    OperationalEvents events;

    @Inject
    Tenants tenants;

    @Inject
    PollLog log;

    private String appId;
    private String endpoint;
    private String iterator = "";
    private MessagePoller poller;
    private MessagePollerv2 leaser;

    /** The receiver's key can only read, and only this application. */
    @BeforeEach
    void createPollingEndpoint() {
        appId = TestTenant.idOf(app);
        api.post(app + "/destination", "{'type': 'pollingEndpoint', 'uid': 'sink'}")
                .expect(201);
        endpoint = app + "/endpoint/sink";
        SvixOptions options = new SvixOptions();
        options.setServerUrl(api.server().toString());
        Svix svix = new Svix(
                tenant.key("'scopes': ['read'], 'appIds': ['" + appId + "']").token(), options);
        poller = svix.getMessage().getPoller();
        leaser = new MessagePollerv2(svix.getHttpClient());
    }

    @Test
    void theSdkPagesByIteratorAndNarrowsByTypeChannelAndTime() throws Exception {
        String first = tenant.send(app);
        String other =
                tenant.send(app, "{'eventType': 'other', 'eventId': 'e1', 'channels': ['eu'], 'payload': {'n': 2}}");
        clock.advance(Duration.ofMinutes(1));
        Instant between = clock.instant();
        String last = tenant.send(app);
        assertThat(tenant.delivery(endpoint, first).path("statusText").asText()).isEqualTo("pending");

        PollingEndpointOut page = poll(options -> options.setLimit(2L));
        PollingEndpointOut rest = poll(options -> options.setIterator(page.getIterator()));
        PollingEndpointOut empty = poll(options -> options.setIterator(rest.getIterator()));

        assertThat(ids(page)).containsExactly(first, other);
        assertThat(page.getData().get(1).getPayload()).isEqualTo(Map.of("n", 2));
        assertThat(page.getData().get(1).getEventId()).isEqualTo("e1");
        assertThat(ids(rest)).containsExactly(last);
        assertThat(List.of(page.getDone(), rest.getDone(), empty.getDone())).containsExactly(false, true, true);
        assertThat(empty.getIterator()).isEqualTo(rest.getIterator());
        assertThat(ids(poll(options -> options.setEventType("order.paid")))).containsExactly(first, last);
        assertThat(ids(poll(options -> options.setChannel("eu")))).containsExactly(other);
        assertThat(ids(poll(options -> options.setAfter(between.atOffset(ZoneOffset.UTC)))))
                .containsExactly(last);
        assertThat(tenant.delivery(endpoint, first).path("statusText").asText()).isEqualTo("success");
    }

    @Test
    void aConsumerResumesFromTheLastIteratorThatItPassedAndCanSeek() throws Exception {
        String first = tenant.send(app);
        MessagePollerConsumerPollOptions afterFirst = new MessagePollerConsumerPollOptions();
        afterFirst.setIterator(poller.consumerPoll(appId, "sink", "a").getIterator());
        String second = tenant.send(app);

        assertThat(ids(poller.consumerPoll(appId, "sink", "a", afterFirst))).containsExactly(second);
        assertThat(ids(poller.consumerPoll(appId, "sink", "a"))).containsExactly(second);
        assertThat(ids(poller.consumerPoll(appId, "sink", "b"))).containsExactly(first, second);

        seek("a", Instant.parse("1900-01-01T00:00:00Z"));
        assertThat(ids(poller.consumerPoll(appId, "sink", "a"))).containsExactly(first, second);
        tenant.send(app);
        clock.advance(Duration.ofMinutes(1));
        seek("a", clock.instant());
        String later = tenant.send(app);
        assertThat(ids(poller.consumerPoll(appId, "sink", "a"))).containsExactly(later);
    }

    @Test
    void leasedMessagesComeBackUnlessTheyAreCommitted() throws Exception {
        List<String> sent = List.of(tenant.send(app), tenant.send(app), tenant.send(app));

        assertThat(lease("a", null)).extracting(PollerV2MessageOut::getId).isEqualTo(sent);
        commit("a", 1);
        assertThat(lease("a", null)).isEmpty();
        clock.advance(Duration.ofSeconds(31));
        assertThat(lease("a", null)).extracting(PollerV2MessageOut::getOffset).containsExactly(2L, 3L);
        commit("a", 3);
        commit("a", 1);
        String next = tenant.send(app);

        assertThat(lease("a", null)).extracting(PollerV2MessageOut::getId).containsExactly(next);
        api.post(app + "/polling-endpoint/sink/consumer/a/commit", "{'offset': 5}")
                .expectInvalid("body.offset");
    }

    @Test
    void aConsumerThatStartsAtLatestPassesOverALongBacklog() throws Exception {
        enqueue(1100);
        clock.advance(Duration.ofSeconds(1));

        assertThat(lease("a", StartingPosition.LATEST)).isEmpty();
        String next = tenant.send(app);

        assertThat(lease("a", StartingPosition.LATEST))
                .extracting(PollerV2MessageOut::getId)
                .containsExactly(next);
    }

    @Test
    void aMessageThatCommitsLateIsNotSkipped() throws SQLException {
        try (Connection sender = settings.database().withoutSocketTimeout().getConnection()) {
            sender.setAutoCommit(false);
            String late =
                    Statements.text(sender, "select postrider.send(?, ?, 'order.paid', '{}')", tenant.id(), appId);
            String early = tenant.send(app);
            assertThat(next()).containsExactly(early);

            sender.commit();

            assertThat(next()).containsExactly(late);
        }
    }

    @Test
    void readersThatRaceWithSendersAllSeeTheSameLog() {
        Set<String> sent = ConcurrentHashMap.newKeySet();
        List<List<String>> seen = concurrently(6, thread -> {
            List<String> log = new ArrayList<>();
            if (thread >= 3) {
                IntStream.range(0, 20).forEach(i -> sent.add(tenant.send(app)));
                return log;
            }
            Eventually.holds(() -> {
                for (JsonNode message : api.list(app + "/poller/sink?iterator=" + log.size())) {
                    log.add(message.path("offset") + " " + message.path("id").asText());
                }
                assertThat(log).hasSize(60);
            });
            return log;
        });

        assertThat(seen.subList(1, 3)).containsOnly(seen.get(0));
        assertThat(seen.get(0)).map(entry -> entry.split(" ", -1)[1]).containsExactlyInAnyOrderElementsOf(sent);
        assertThat(seen.get(0).get(59)).startsWith("60 ");
    }

    @Test
    void filterPauseAndDeliverAtApplyAndAResendPassesTheFilter() {
        api.patch(endpoint + "/delivery", "{'paused': true, 'filter': 'payload.amount > 1'}")
                .expect(200);
        String unwanted = tenant.send(app);
        String held = tenant.send(
                app,
                "{'eventType': 'a', 'payload': {'amount': 2}, 'deliverAt': '"
                        + clock.instant().plusSeconds(600) + "'}");
        String wanted = tenant.send(app, "{'eventType': 'a', 'payload': {'amount': 2}}");
        assertThat(next()).isEmpty();
        assertThat(api.get(app + "/destination/sink").json().path("status").asText())
                .isEqualTo("paused");

        api.patch(endpoint + "/delivery", "{'paused': false}").expect(200);
        assertThat(next()).containsExactly(wanted);
        assertThat(tenant.delivery(endpoint, unwanted).isMissingNode()).isTrue();
        clock.advance(Duration.ofMinutes(11));
        assertThat(next()).containsExactly(held);

        api.post(app + "/msg/" + unwanted + "/endpoint/sink/resend", "{}").expect(202);
        assertThat(next()).containsExactly(unwanted);
    }

    @Test
    void aFilterThatUsesUpItsTimeOnOneMessageIsGivenNoSecond() {
        api.patch(endpoint + "/delivery", "{'filter': 'true'}").expect(200);
        enqueue(3);
        Clock racing = ((InstantSource) () -> {
                    clock.advance(Duration.ofSeconds(1));
                    return clock.instant();
                })
                .withZone(ZoneOffset.UTC);
        PollLogWriter writer =
                new PollLogWriter(sql, messages, new FilterRun(messages, new StoredFilters(), racing), events, racing);
        String id = api.get(endpoint).expect(200).path("id").asText();

        sql.inTransaction(() -> {
            Endpoint polled = Endpoint.findById(id);
            log.lock(polled);
            writer.collect(tenants.actAs(Actor.SYSTEM, tenant.id()), polled);
        });

        assertThat(sql.number("select count(*) from postrider.poll_entry where endpoint_id = ?", id))
                .isOne();
    }

    @Test
    void whatWaitedWhenItWasDisabledCanBeRecovered() {
        String id = tenant.send(app);
        api.patch(app + "/destination/sink", "{'status': 'disabled'}").expect(200);
        api.patch(app + "/destination/sink", "{'status': 'enabled'}").expect(200);
        assertThat(next()).isEmpty();

        tenant.awaitTask(
                api.post(endpoint + "/recover", Map.of("since", clock.instant().minusSeconds(60)))
                        .expect(202));

        assertThat(next()).containsExactly(id);
        assertThat(tenant.delivery(endpoint, id).path("statusText").asText()).isEqualTo("success");
    }

    @Test
    void aPayloadThatIsGoneReadsAsExpiredAndEntriesGoWithTheirMessage() {
        String fetched = tenant.send(app);
        next();
        String unfetched = tenant.send(app, "{'eventType': 'a', 'payload': {}, 'payloadRetentionHours': 1}");
        api.delete(app + "/msg/" + fetched + "/content").expect(204);
        clock.advance(Duration.ofHours(2));

        assertThat(api.list(app + "/poller/sink?raw=true"))
                .map(message -> message.path("payload") + " " + message.has("rawPayload"))
                .containsExactly("{\"expired\":true} false", "{\"expired\":true} false");
        assertThat(tenant.delivery(endpoint, unfetched).path("endReason").asText())
                .isEqualTo("payload_expired");

        sql.execute("select postrider.forget_polled(?, ?)", appId, List.of(fetched));
        assertThat(api.list(app + "/poller/sink", "offset")).containsExactly("2");
    }

    @Test
    void aPageEndsOnceItsPayloadsReachTwoMebibytes() {
        api.patch(endpoint + "/delivery", "{'filter': 'has(payload.text)'}").expect(200);
        Object large = Map.of("eventType", "a", "payload", Map.of("text", "x".repeat(900_000)));
        List<String> sent =
                Stream.generate(() -> tenant.send(app, large)).limit(6).toList();

        assertThat(next()).isEqualTo(sent.subList(0, 3));
        assertThat(next()).isEqualTo(sent.subList(3, 6));
    }

    @Test
    void consumersAreBoundedAndCanBeDeleted() {
        String consumers = app + "/polling-endpoint/sink/consumer";
        concurrently(
                4,
                thread -> IntStream.range(0, 25)
                        .mapToObj(i ->
                                api.get(consumers + "/c" + thread + "-" + i).expect(200))
                        .toList());

        api.get(consumers + "/more").expectError(400, "limit_reached");
        api.delete(consumers + "/c0-0").expect(204);
        api.get(consumers + "/more").expect(200);

        assertThat(api.list(consumers, "id")).hasSize(100).contains("more").doesNotContain("c0-0");
    }

    @Test
    void badInputIsRefusedByName() {
        api.get(app + "/poller/sink?iterator=x").expectInvalid("query.iterator");
        api.get(app + "/poller/sink?iterator=1").expectInvalid("query.iterator");
        api.get(app + "/poller/sink?limit=251").expectInvalid("query.limit");
        api.get(app + "/poller/sink/consumer/a%20b").expectInvalid("path.consumer_id");
        api.get(app + "/polling-endpoint/sink/consumer/a?lease_duration_ms=0").expectInvalid("query.lease_duration_ms");
        api.post(app + "/polling-endpoint/sink/consumer/a/commit", "{'offset': 1}")
                .expectError(404, "not_found");
    }

    private PollingEndpointOut poll(Consumer<MessagePollerPollOptions> change) throws Exception {
        MessagePollerPollOptions options = new MessagePollerPollOptions();
        change.accept(options);
        return poller.poll(appId, "sink", options);
    }

    private void seek(String consumer, Instant time) throws Exception {
        poller.consumerSeek(
                appId, "sink", consumer, new PollingEndpointConsumerSeekIn().after(time.atOffset(ZoneOffset.UTC)));
    }

    private List<PollerV2MessageOut> lease(String consumer, StartingPosition start) throws Exception {
        MessagePollerv2ConsumerPollOptions options = new MessagePollerv2ConsumerPollOptions();
        options.setLeaseDurationMs(30_000L);
        options.setStartingPosition(start);
        return leaser.consumerPoll(appId, "sink", consumer, options).getData();
    }

    private void commit(String consumer, long offset) throws Exception {
        leaser.consumerCommit(appId, "sink", consumer, new PollerV2CommitIn().offset(offset));
    }

    /** The ids on the page after the one before. */
    private List<String> next() {
        JsonNode page = api.get(app + "/poller/sink?iterator=" + iterator).expect(200);
        iterator = page.path("iterator").asText();
        return page.path("data")
                .valueStream()
                .map(message -> message.path("id").asText())
                .toList();
    }

    private void enqueue(int count) {
        outbox.enqueue(
                Stream.generate(() -> Message.create(clock.instant(), Envelope.of("a"), Content.json(Api.bytes("{}"))))
                        .limit(count)
                        .map(message -> new Submission(tenant.id(), appId, message, null))
                        .toList());
    }

    private static List<String> ids(PollingEndpointOut page) {
        return page.getData().stream().map(PollingEndpointMessageOut::getId).toList();
    }
}
