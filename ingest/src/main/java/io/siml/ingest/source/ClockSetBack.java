package io.siml.ingest.source;

/** Restarts the job on purpose, from a checkpoint in which a partition has gone back with its clock. */
public final class ClockSetBack extends Exception {
    private static final long serialVersionUID = 1L;

    ClockSetBack() {
        super("the data's clock leapt ahead and has been set back, so the windows that it leapt over are opened again");
    }
}
