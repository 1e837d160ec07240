/** Reports over all of a tenant's applications, made in the background. */
@NullMarked
package dev.postrider.history.report;

import org.jspecify.annotations.NullMarked;
