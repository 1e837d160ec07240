/** The POSTRIDER_* variables: read, checked, and applied to Quarkus and the database connection. */
@NullMarked
package dev.postrider.base.settings;

import org.jspecify.annotations.NullMarked;
