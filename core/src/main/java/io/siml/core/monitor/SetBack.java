package io.siml.core.monitor;

/**
 * An array's data is being set aside, because its clock has gone back to windows that are closed.
 *
 * @param nanos the time that the data has now
 * @param untilNanos the time from which it is used again
 */
public record SetBack(String array, long nanos, long untilNanos) {}
