/** What is done with the known sources before imaging: solving gains, finding faults, and subtracting. */
package io.siml.core.selfcal;
