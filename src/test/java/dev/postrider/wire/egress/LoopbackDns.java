package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A name server on loopback whose A and AAAA records a test sets. Their time to live is zero. */
final class LoopbackDns implements AutoCloseable {
    private static final int HEADER_BYTES = 12;
    private static final int TYPE_A = 1;
    private static final int SERVFAIL = 2;
    private static final int NXDOMAIN = 3;

    /** The names of the A queries, in order. */
    final List<String> asked = new CopyOnWriteArrayList<>();

    final Set<String> ignored = ConcurrentHashMap.newKeySet();
    final Set<String> failing = ConcurrentHashMap.newKeySet();

    volatile boolean silent;

    private final Map<String, List<String>> records = new ConcurrentHashMap<>();
    private final DatagramSocket socket;

    LoopbackDns() throws IOException {
        socket = new DatagramSocket(0, RawReceiver.LOOPBACK);
        RawReceiver.background(() -> {
            while (true) {
                DatagramPacket query = new DatagramPacket(new byte[512], 512);
                socket.receive(query);
                answer(query);
            }
        });
    }

    void set(String name, String... addresses) {
        records.put(name, List.of(addresses));
    }

    InetSocketAddress address() {
        return (InetSocketAddress) socket.getLocalSocketAddress();
    }

    private void answer(DatagramPacket packet) throws IOException {
        byte[] query = packet.getData();
        StringJoiner labels = new StringJoiner(".");
        int at = HEADER_BYTES;
        for (; query[at] != 0; at += query[at] + 1) {
            labels.add(new String(query, at + 1, query[at], US_ASCII));
        }
        String name = labels.toString();
        short type = ByteBuffer.wrap(query).getShort(at + 1);
        if (type == TYPE_A) {
            asked.add(name);
        }
        if (silent || ignored.contains(name)) {
            return;
        }
        List<String> addresses = records.getOrDefault(name, List.of()).stream()
                .filter(address -> address.contains(":") != (type == TYPE_A))
                .toList();
        int code = failing.contains(name) ? SERVFAIL : records.containsKey(name) ? 0 : NXDOMAIN;

        ByteBuffer reply = ByteBuffer.allocate(512).put(query, 0, 2).putShort((short) (0x8180 | code));
        reply.putShort((short) 1).putShort((short) addresses.size()).putInt(0);
        reply.put(Arrays.copyOfRange(query, HEADER_BYTES, at + 5));
        for (String address : addresses) {
            byte[] bytes = InetAddress.getByName(address).getAddress();
            reply.putShort((short) (0xc000 | HEADER_BYTES))
                    .putShort(type)
                    .putShort((short) 1)
                    .putInt(0);
            reply.putShort((short) bytes.length).put(bytes);
        }
        socket.send(new DatagramPacket(reply.array(), reply.position(), packet.getSocketAddress()));
    }

    @Override
    public void close() {
        socket.close();
    }
}
