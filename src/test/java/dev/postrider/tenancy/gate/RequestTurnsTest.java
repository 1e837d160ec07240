package dev.postrider.tenancy.gate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.OpenTransaction;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class RequestTurnsTest extends ApiTest {
    private final List<Socket> sockets = new ArrayList<>();

    @AfterEach
    void hangUp() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    @Test
    void requestsThatWaitForALockLeaveRoomForOtherTenantsAndOtherKeys() throws Exception {
        TestTenant neighbour = TestTenant.create(operator);
        Api otherKey = tenant.key("'scopes': ['read']");
        String endpoint = tenant.endpoint(app, receiver);

        try (OpenTransaction lock = OpenTransaction.lockingEndpoint(settings, endpoint)) {
            for (int i = 0; i < 100; i++) {
                open(api, "PATCH " + endpoint, 2, "{}");
            }
            lock.awaitWaiter();

            neighbour.api().get(neighbour.app()).expect(200);
            otherKey.get(app).expect(200);
            tenant.send(app);
            assertThat(sockets).allMatch(RequestTurnsTest::isUnanswered);
        }

        assertThat(sockets).extracting(RequestTurnsTest::statusOf).containsOnly(200);
    }

    @Test
    void aBodyThatIsAnnouncedAndNotSentTakesNoMemory() throws IOException {
        int bytes = 2 << 20;
        Api link = tenant.portal(app, "{'readOnly': true}");
        link.get(app + "/endpoint").expect(200);

        for (long announced = 0; announced < Runtime.getRuntime().maxMemory() / 12; announced += bytes) {
            open(link, "POST " + app + "/endpoint", bytes, "{");
        }

        tenant.send(app, Map.of("eventType", "a", "payload", Map.of("text", "x".repeat(1_000_000))));
        assertThat(sockets).allMatch(RequestTurnsTest::isUnanswered);
    }

    @Test
    void aClientThatDoesNotReadItsAnswerHoldsNoTurn() throws IOException {
        for (int i = 0; i < 4; i++) {
            tenant.send(app, Map.of("eventType", "a", "payload", Map.of("text", "x".repeat(1_000_000))));
        }

        for (int i = 0; i < settings.database().poolSize(); i++) {
            assertThat(statusOf(open(api, "GET " + app + "/msg", 0, ""))).isEqualTo(200);
        }

        assertThat(Thread.getAllStackTraces().values().stream().flatMap(Arrays::stream))
                .noneMatch(frame -> frame.getMethodName().equals("awaitWriteable"));
    }

    private Socket open(Api client, String request, int announcedBytes, String body) throws IOException {
        Socket socket = new Socket();
        sockets.add(socket);
        socket.setReceiveBufferSize(1024);
        socket.setSoTimeout(30_000);
        socket.connect(
                new InetSocketAddress(client.server().getHost(), client.server().getPort()));
        socket.getOutputStream()
                .write(String.join(
                                "\r\n",
                                request + " HTTP/1.1",
                                "Host: localhost",
                                "Authorization: Bearer " + client.token(),
                                "Content-Length: " + announcedBytes,
                                "",
                                body)
                        .getBytes(UTF_8));
        return socket;
    }

    private static boolean isUnanswered(Socket socket) {
        try {
            return socket.getInputStream().available() == 0;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static int statusOf(Socket socket) {
        try {
            return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
