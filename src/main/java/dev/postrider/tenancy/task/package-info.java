/** Background tasks: long jobs done in stored steps, so that they show progress and survive a restart. */
@NullMarked
package dev.postrider.tenancy.task;

import org.jspecify.annotations.NullMarked;
