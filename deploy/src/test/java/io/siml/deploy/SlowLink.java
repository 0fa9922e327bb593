package io.siml.deploy;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Passes connections on to a port of this machine, with a delay in each direction. */
final class SlowLink implements AutoCloseable {
    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    volatile long delayMillis;

    SlowLink(int target) throws IOException {
        threads.submit(() -> {
            while (true) {
                connect(server.accept(), target);
            }
        });
    }

    String address() {
        return "127.0.0.1:" + server.getLocalPort();
    }

    private void connect(Socket client, int target) throws IOException {
        try {
            Socket other = new Socket(server.getInetAddress(), target);
            sockets.addAll(List.of(client, other));
            threads.submit(() -> pass(client, other));
            threads.submit(() -> pass(other, client));
        } catch (ConnectException e) {
            client.close();
        }
    }

    private Void pass(Socket from, Socket to) throws IOException {
        ScheduledExecutorService later = Executors.newSingleThreadScheduledExecutor();
        try {
            byte[] buffer = new byte[1 << 16];
            for (int count = from.getInputStream().read(buffer);
                    count >= 0;
                    count = from.getInputStream().read(buffer)) {
                byte[] bytes = Arrays.copyOf(buffer, count);
                later.schedule(
                        () -> {
                            to.getOutputStream().write(bytes);
                            return null;
                        },
                        delayMillis,
                        TimeUnit.MILLISECONDS);
            }
        } finally {
            later.schedule(
                    () -> {
                        to.close();
                        return null;
                    },
                    delayMillis,
                    TimeUnit.MILLISECONDS);
            later.shutdown();
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (Socket socket : sockets) {
            socket.close();
        }
        threads.shutdownNow();
    }
}
