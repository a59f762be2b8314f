#include "points/matrix.h"

#include "text/document.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

#define ORTHOGONAL_WITHIN 5e-3

/* cos I + sin S / sqrt(D - 1), where S is Paley's skew conference matrix: S' = -S and S S' = (D -
 * 1) I. */
bl_matrix bl_matrix_of_angle(size_t dimensions, double degrees)
{
    const size_t prime = dimensions - 1;
    const double radians = degrees * M_PI / 180, share = sin(radians) / sqrt((double)prime);
    bl_matrix matrix = {.dimensions = dimensions};
    for (size_t r = 0; r < dimensions; r++) {
        matrix.at[r][r] = cos(radians);
        for (size_t c = 0; c < r; c++) {
            bool is_square = c == 0;
            for (size_t root = 1; root < prime; root++)
                is_square |= root * root % prime == r - c;
            matrix.at[r][c] = is_square ? share : -share;
            matrix.at[c][r] = -matrix.at[r][c];
        }
    }
    return matrix;
}

void bl_matrix_turn(bl_matrix *matrix, size_t from, size_t to, double radians)
{
    for (size_t c = 0; c < matrix->dimensions; c++) {
        const double a = matrix->at[from][c], b = matrix->at[to][c];
        matrix->at[from][c] = cos(radians) * a - sin(radians) * b;
        matrix->at[to][c] = sin(radians) * a + cos(radians) * b;
    }
}

double bl_matrix_degrees(const bl_matrix *matrix)
{
    double kept = 0;
    for (size_t d = 0; d < matrix->dimensions; d++)
        kept += matrix->at[d][d] * matrix->at[d][d] / (double)matrix->dimensions;
    return 180 / M_PI *
           (matrix->dimensions == 2 ? atan2(matrix->at[1][0], matrix->at[0][0])
                                    : acos(fmin(1, sqrt(kept))));
}

/* The nearest orthogonal matrix to U S V' is U V'. */
static bl_status make_orthogonal(const char *path, bl_matrix *matrix, bl_error *error)
{
    const size_t size = matrix->dimensions;
    double right[BL_MAX_DIMENSIONS * BL_MAX_DIMENSIONS], values[BL_MAX_DIMENSIONS],
        work[BL_MAX_DIMENSIONS];
    bl_matrix left = *matrix;
    gsl_matrix_view u = gsl_matrix_view_array_with_tda(left.at[0], size, size, BL_MAX_DIMENSIONS);
    gsl_matrix_view v = gsl_matrix_view_array(right, size, size);
    gsl_vector_view s = gsl_vector_view_array(values, size), w = gsl_vector_view_array(work, size);
    gsl_linalg_SV_decomp(&u.matrix, &v.matrix, &s.vector, &w.vector);
    if (!(values[size - 1] > (1 - ORTHOGONAL_WITHIN) * values[0]))
        return BL_REFUSE(error, "%s: the matrix is not orthogonal: it stretches by %.4g to %.4g",
                         path, values[size - 1], values[0]);
    for (size_t r = 0; r < size; r++) {
        for (size_t c = 0; c < size; c++) {
            matrix->at[r][c] = 0;
            for (size_t k = 0; k < size; k++)
                matrix->at[r][c] += left.at[r][k] * right[c * size + k];
        }
    }
    return BL_OK;
}

bl_status bl_matrix_read(const char *path, bl_arena *arena, bl_matrix *matrix, bl_error *error)
{
    bl_document document;
    bl_variable *variable;
    bl_row row;
    size_t rows = 0;
    *matrix = (bl_matrix){0};
    BL_TRY(bl_document_read(path, (size_t)1 << 20, arena, &document, error));
    BL_TRY(bl_document_one(&document, BL_TAKES_FACTOR, &variable, error));
    bl_text text = variable->text;
    BL_TRY(bl_text_read_matrix_header(&text, 0, &(bl_header){0}, error));
    for (; bl_text_next_row(&text, &row); rows++) {
        if (rows == 0 && (row.count == 2 || row.count == 4 || row.count == 8))
            matrix->dimensions = row.count;
        if (row.count != matrix->dimensions || rows == matrix->dimensions)
            return BL_REFUSE_AT(&text, error, "expected a square matrix of 2, 4 or 8 rows");
        for (size_t c = 0; c < row.count; c++)
            if (!bl_parse_real(row.fields[c], &matrix->at[rows][c]) ||
                fabs(matrix->at[rows][c]) > 1e9)
                return BL_REFUSE_AT(&text, error, "'%.40s' is not a number up to 1e9",
                                    row.fields[c]);
    }
    if (rows == 0 || rows < matrix->dimensions)
        return BL_REFUSE(error,
                         "%s: expected a square matrix of 2, 4 or 8 rows, but it ends after %zu",
                         path, rows);
    return make_orthogonal(path, matrix, error);
}

bl_status bl_matrix_to_text(const bl_matrix *matrix, bl_arena *arena, const char **out,
                            bl_error *error)
{
    enum { LONGEST_ENTRY = 16 };
    const size_t size = matrix->dimensions;
    char *text;
    BL_NEW(text, size * size * LONGEST_ENTRY + 1, arena, error);
    *out = text;
    for (size_t n = 0; n < size * size; n++)
        text += snprintf(text, LONGEST_ENTRY, "%.9f%c", matrix->at[n / size][n % size],
                         (n + 1) % size ? ',' : ';');
    return BL_OK;
}
