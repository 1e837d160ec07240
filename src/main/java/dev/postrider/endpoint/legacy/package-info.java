/** The settings of a signature scheme that an endpoint's receiver already verifies. */
@NullMarked
package dev.postrider.endpoint.legacy;

import org.jspecify.annotations.NullMarked;
