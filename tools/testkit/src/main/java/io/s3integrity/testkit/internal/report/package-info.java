/** Results, and their wording. Not API. */
@NullMarked
package io.s3integrity.testkit.internal.report;

import org.jspecify.annotations.NullMarked;
