package io.siml.deploy.job;

import io.siml.ingest.fetch.InputTopic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** Which jobs have run in a folder of checkpoints, so that a resume can tell if another has gone on without it. */
record RunLog(Path folder) {
    private Path file() {
        return folder.resolve("runs");
    }

    /** Whether the group's notes show output that this checkpoint knows nothing of. */
    boolean isOvertaken(long checkpoint, List<InputTopic.Note> notes) throws IOException {
        List<String> known = lines();
        return notes.stream()
                .filter(note -> note.checkpoint() > 0 && !known.contains(lineOf(note)))
                .anyMatch(note -> note.checkpoint() > checkpoint || !(known.isEmpty() || known.contains(note.job())));
    }

    /** The notes stay in Kafka until the new job's first checkpoint, and are accounted for by now. */
    void begin(String job, List<InputTopic.Note> notes) throws IOException {
        List<String> lines = new ArrayList<>(notes.stream().map(RunLog::lineOf).toList());
        lines.add(job);
        Files.move(Files.write(folder.resolve(".runs.part"), lines), file(), StandardCopyOption.ATOMIC_MOVE);
    }

    private List<String> lines() throws IOException {
        return Files.exists(file()) ? Files.readAllLines(file()) : List.of();
    }

    private static String lineOf(InputTopic.Note note) {
        return note.job() + " " + note.checkpoint();
    }
}
