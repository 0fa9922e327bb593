/** What is worked out once for each frequency and set of sensors, and kept. */
package io.siml.core.plan;
