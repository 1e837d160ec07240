package dev.postrider.wire.vertx;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Receiver;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http.HttpClientCodec;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import io.vertx.ext.web.Router;
import java.net.InetSocketAddress;
import java.net.URI;
import java.security.KeyFactory;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.interfaces.ECPrivateKey;
import java.security.spec.ECGenParameterSpec;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Each description says what breaks in the product if an upgrade of Vert.x makes its assertion fail. */
class VertxInternalsTest {
    @AutoClose
    final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(2));

    private final Context context = VertxInternals.newEventLoopContext(vertx);
    private final EventLoop loop = VertxInternals.eventLoopOf(context);
    private final HttpClient client = vertx.createHttpClient(new HttpClientOptions().setMaxPoolSize(1));

    @Test
    void newContextsSpreadOverTheEventLoops() {
        Object first = VertxInternals.eventLoopOf(VertxInternals.newEventLoopContext(vertx));
        Object second = VertxInternals.eventLoopOf(VertxInternals.newEventLoopContext(vertx));

        assertThat(second)
                .as("a loop for each context, without which one thread sends every delivery")
                .isNotSameAs(first);
    }

    @Test
    void theTransportsChannelsFitTheEventLoop() throws Exception {
        Channel channel = VertxInternals.transportOf(context).datagramChannel();

        assertThat(loop.register(channel).await().cause())
                .as("the resolver's socket, without which no host name resolves")
                .isNull();
        channel.close().await();
    }

    @Test
    void aTaskOnTheEventLoopRunsAtOnceAsTheContext() throws Exception {
        Optional<Context> seen = loop.submit(() -> {
                    AtomicReference<Context> current = new AtomicReference<>();
                    VertxInternals.runAs(context, () -> current.set(Vertx.currentContext()));
                    return Optional.ofNullable(current.get());
                })
                .get(30, SECONDS);

        assertThat(seen)
                .as("the context in Netty's callbacks, without which a connection opens on another thread")
                .containsSame(context);
    }

    @Test
    void futuresCallTheirHandlersOnTheContext() throws Exception {
        Future<String> known = VertxInternals.succeededOn(context, "found");
        Future<String> lookedUp = VertxInternals.completingOn(context, loop.newSucceededFuture("found"));
        Future<String> refused = VertxInternals.completingOn(context, loop.newFailedFuture(new Exception("refused")));

        for (Future<String> future : List.of(known, lookedUp, refused)) {
            Context handlersContext = await(future.transform(result -> Future.succeededFuture(Vertx.currentContext())));
            assertThat(handlersContext)
                    .as("the thread of a look-up's handlers, without which unlocked state is shared")
                    .isSameAs(context);
        }
        assertThat(await(lookedUp)).isEqualTo("found");
        assertThat(await(refused.otherwise(Throwable::getMessage))).isEqualTo("refused");
    }

    @Test
    void aConnectionShowsItsChannelWithTheCodecByName() throws Exception {
        Channel channel =
                VertxInternals.channelOf(await(request(new Receiver())).connection());

        assertThat(channel.pipeline().get(VertxInternals.HTTP_CODEC))
                .as("the codec's name, without which every delivery fails while setting up its connection")
                .isInstanceOf(HttpClientCodec.class);
    }

    @Test
    void twoAddressesOfOneServerHaveAPoolEach() throws Exception {
        Receiver receiver = new Receiver();
        await(request(receiver));

        assertThat(request(receiver).toCompletionStage())
                .as("a second connection beside a busy one, without which one slow request holds up its whole host")
                .succeedsWithin(30, SECONDS);
    }

    @Test
    void aBodyCanBeMarkedAsRead() throws Exception {
        Router router = Router.router(vertx);
        router.route().handler(request -> {
            boolean before = request.body().buffer() != null;
            VertxInternals.markBodyAsRead(request);
            request.end(before + " " + (request.body().buffer() != null));
        });
        int port = await(vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1"))
                .actualPort();

        assertThat(await(client.request(HttpMethod.POST, port, "127.0.0.1", "/")
                                .compose(request -> request.send().compose(HttpClientResponse::body)))
                        .toString())
                .as("the mark, without which Quarkus REST waits for a body that the gate has already read")
                .isEqualTo("false true");
    }

    @Test
    void keysInTheOlderFormsCanBeRead() throws Exception {
        PrivateKey rsa = KeyPairGenerator.getInstance("RSA").generateKeyPair().getPrivate();
        assertThat(KeyFactory.getInstance("RSA").generatePrivate(VertxInternals.rsaKeySpec(olderForm(rsa))))
                .as("BEGIN RSA PRIVATE KEY, without which endpoints with such a client key get no deliveries")
                .isEqualTo(rsa);

        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC", new BouncyCastleProvider());
        generator.initialize(new ECGenParameterSpec("secp256r1"));
        ECPrivateKey ec = (ECPrivateKey) generator.generateKeyPair().getPrivate();
        ECPrivateKey read =
                (ECPrivateKey) KeyFactory.getInstance("EC").generatePrivate(VertxInternals.ecKeySpec(olderForm(ec)));
        assertThat(read.getS())
                .as("BEGIN EC PRIVATE KEY, without which endpoints with such a client key get no deliveries")
                .isEqualTo(ec.getS());
    }

    /** It is never sent, and so keeps its connection busy. */
    private Future<HttpClientRequest> request(Receiver receiver) {
        URI url = URI.create(receiver.url());
        return client.request(new RequestOptions()
                        .setAbsoluteURI(receiver.url())
                        .setServer(VertxInternals.withOwnPool(new InetSocketAddress(url.getHost(), url.getPort()))))
                .onSuccess(request -> request.exceptionHandler(closedAtTheEnd -> {}));
    }

    private static byte[] olderForm(PrivateKey key) throws Exception {
        return PrivateKeyInfo.getInstance(key.getEncoded())
                .parsePrivateKey()
                .toASN1Primitive()
                .getEncoded();
    }

    private static <T> T await(Future<T> future) throws Exception {
        return future.toCompletionStage().toCompletableFuture().get(30, SECONDS);
    }
}
