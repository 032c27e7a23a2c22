/** The probe, the list of tests, and the choice of cases for each. Not API. */
@NullMarked
package io.s3integrity.testkit.internal.plan;

import org.jspecify.annotations.NullMarked;
