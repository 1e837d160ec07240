package dev.postrider.neighbour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.neighbour.Call.Reply;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The noisy tenant's clients. They may be refused or told to come back, but each must get an answer, and never a 500. */
final class Crowd {

    private Crowd() {}

    static Reply once(Call call) {
        return times(1, call).get(0);
    }

    static List<Reply> times(int clients, Call call) {
        return all(clients, Collections.nCopies(clients, call));
    }

    /** Repeats each call for as long as it meets overload, or the node could pass by reading none of them. */
    static List<Reply> all(int clients, List<Call> calls) {
        ExecutorService threads = Executors.newFixedThreadPool(clients);
        try {
            List<Reply> replies =
                    calls.stream()
                            .map(call -> CompletableFuture.supplyAsync(() -> insist(call), threads))
                            .toList()
                            .stream()
                            .map(CompletableFuture::join)
                            .toList();
            assertNone(replies.stream().filter(reply -> reply.isFault() || reply.isOverload()));
            return replies;
        } finally {
            threads.shutdown();
        }
    }

    /** Each client makes one numbered call after another, from before {@code meanwhile} begins until it has ended. */
    static List<Reply> during(int clients, IntFunction<Call> calls, Runnable meanwhile) {
        Queue<Reply> replies = new ConcurrentLinkedQueue<>();
        AtomicInteger next = new AtomicInteger();
        AtomicBoolean ended = new AtomicBoolean();
        Runnable client = () -> {
            while (!ended.get()) {
                Reply reply = calls.apply(next.getAndIncrement()).send();
                replies.add(reply);
                // Or the clients would take the processors that they share with the node.
                pause(reply.isOverload() || reply.isFault() ? 1000 : 100);
            }
        };
        List<CompletableFuture<Void>> running = Stream.generate(
                        () -> CompletableFuture.runAsync(client, Crowd::inBackground))
                .limit(clients)
                .toList();
        try {
            meanwhile.run();
        } finally {
            ended.set(true);
        }
        running.forEach(CompletableFuture::join);
        assertNone(replies.stream().filter(Reply::isFault));
        return List.copyOf(replies);
    }

    static void inBackground(Runnable work) {
        Thread thread = new Thread(work);
        thread.setDaemon(true);
        thread.start();
    }

    static void pause(int millis) {
        LockSupport.parkNanos(millis * 1_000_000L);
    }

    private static Reply insist(Call call) {
        Instant giveUp = Instant.now().plus(Street.PATIENCE);
        Reply reply = call.send();
        while (reply.isOverload() && Instant.now().isBefore(giveUp)) {
            pause(200);
            reply = call.send();
        }
        return reply;
    }

    private static void assertNone(Stream<Reply> faults) {
        assertThat(faults.map(Reply::toString).distinct().limit(8).toList())
                .as("the noisy tenant's answers")
                .isEmpty();
    }
}
