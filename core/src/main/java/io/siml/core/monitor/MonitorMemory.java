package io.siml.core.monitor;

import io.siml.core.imaging.Method;
import java.util.List;
import java.util.Map;

/**
 * What one window leaves for the tracks of its channel.
 *
 * @param tracks by method, since each has its own peaks
 * @param startNanos of the last window
 * @param stepNanos from the window before that one; 0 if there was none
 * @param inherited alerts that format 2 had open for this channel, which its next window clears
 */
public record MonitorMemory(Map<Method, List<Track>> tracks, long startNanos, long stepNanos, List<Alert> inherited) {}
