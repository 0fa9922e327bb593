package io.siml.sinks.dashboard;

import io.siml.sinks.archive.Archive;
import io.siml.sinks.history.Database;
import java.net.InetAddress;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Supplier;

/**
 * Where the dashboard listens, and what it reads.
 *
 * @param port 0 for any free one
 * @param token needed unless the address is loopback
 * @param job absent for a recording or an archive
 */
public record DashboardSettings(
        InetAddress address,
        int port,
        Optional<String> token,
        Optional<Photo> photo,
        Optional<Job> job,
        Database database,
        Optional<Archive> archive) {
    /**
     * A job's topics.
     *
     * @param kafka client properties
     * @param mirrored whether the dashboard itself fills the database from the topics, as no job does
     * @param trouble what is wrong with the job's input at present, or nothing
     */
    public record Job(
            Properties kafka, String resultsTopic, String alertsTopic, boolean mirrored, Supplier<String> trouble) {}

    /** A picture of a map's field, to show beneath it. */
    public record Photo(String mediaType, byte[] content) {}

    @Override
    public String toString() {
        return address.getHostAddress() + ":" + port;
    }
}
