package dev.postrider.faults;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;

/** A TCP proxy on loopback that can stop passing bytes without closing anything, as a broken network does. */
public final class SilenceableProxy implements AutoCloseable {
    private final ServerSocket listener;
    private volatile int targetPort;
    private volatile CountDownLatch silence = new CountDownLatch(0);

    public SilenceableProxy(int targetPort) throws IOException {
        this(InetAddress.getLoopbackAddress(), 0, targetPort);
    }

    SilenceableProxy(InetAddress address, int port, int firstTargetPort) throws IOException {
        listener = new ServerSocket(port, 200, address);
        targetPort = firstTargetPort;
        inBackground(() -> {
            while (true) {
                Socket client = listener.accept();
                inBackground(() -> {
                    try (client;
                            Socket target = new Socket(InetAddress.getLoopbackAddress(), targetPort)) {
                        inBackground(() -> pass(target, client));
                        return pass(client, target);
                    }
                });
            }
        });
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** Open connections stay where they are. */
    void sendNewConnectionsTo(int port) {
        targetPort = port;
    }

    public void silence() {
        silence = new CountDownLatch(1);
    }

    void resume() {
        silence.countDown();
    }

    @Override
    public void close() throws IOException {
        resume();
        listener.close();
    }

    private boolean pass(Socket from, Socket to) throws IOException, InterruptedException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[64 << 10];
            for (int read = from.getInputStream().read(buffer);
                    read >= 0;
                    read = from.getInputStream().read(buffer)) {
                silence.await();
                to.getOutputStream().write(buffer, 0, read);
            }
            return true;
        }
    }

    /** The work ends when a socket closes, and its exception then says nothing. */
    private static void inBackground(Callable<Boolean> work) {
        Thread thread = new Thread(new java.util.concurrent.FutureTask<>(work));
        thread.setDaemon(true);
        thread.start();
    }
}
