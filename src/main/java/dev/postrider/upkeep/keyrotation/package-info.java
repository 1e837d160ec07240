/** Which keys the stored secrets are under, and moving them to a new one. */
@NullMarked
package dev.postrider.upkeep.keyrotation;

import org.jspecify.annotations.NullMarked;
