/** How options' values are read: units, lists of numbers, places and locations. */
package io.siml.deploy.options.values;
