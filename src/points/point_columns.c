#include "points/point_columns.h"

#include "points/constellation.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define GIVE_COLUMNS "give the point_columns, such as label,i,q"

static const char *const terms[BL_POINT_ROLES] = {
    [BL_POINT_SKIPPED] = "skip",
    [BL_POINT_DIMENSION] = "i2 q2 i3 q3 i4 q4 re2 im2 y2 x3 x4 x5 x6 x7 x8 xi xq yi yq ix qx iy qy",
    [BL_POINT_PROBABILITY] =
        "p px pr prob probs probability probabilities pmf prior weight weights",
    [BL_POINT_POWER] = "power energy",
    [BL_POINT_I] = "i i1 in in_phase inphase re real x1",
    [BL_POINT_Q] = "q q1 quad quadrature im imag imaginary x2",
    [BL_POINT_ANGLE] = "angle angles ang phase phases phi theta arg argument deg rad",
    [BL_POINT_RADIUS] = "r rho radius radii mag magnitude amplitude amplitudes amp abs mod modulus",
    [BL_POINT_BIT] = "b# bit#",
    [BL_POINT_LABEL] = ("label labels labeling labelling l lbin ldec bit bits binary bin decimal "
                        "dec gray hex msb lsb"),
    [BL_POINT_X] = "x",
    [BL_POINT_Y] = "y",
    [BL_POINT_SYMBOL] = "symbol symbols w",
    [BL_POINT_INDEX] = "index idx id k n no nr number unnamed0",
    [BL_POINT_VALUE] = "point points value values level levels complex constellation iq z u",
    [BL_POINT_UNNAMED] = "var# v# c# col# column# unnamed#"};

static bl_meaning meaning_of(const char *cell)
{
    return bl_meaning_of(cell, terms, BL_POINT_ROLES);
}

bl_point_role bl_point_role_of(const char *name)
{
    bl_header words;
    bl_header_split(name, &words);
    if (words.count != 1)
        return BL_POINT_ROLES;
    const bl_meaning meaning = meaning_of(words.cells[0]);
    return *meaning.unknown ? BL_POINT_ROLES : (bl_point_role)meaning.term;
}

/* What a line of words has in it. */
typedef struct {
    size_t with_role[BL_POINT_ROLES + 1];
    size_t coordinates; /* cells with a word that a title would hardly have */
    char unknown[BL_HEADER_CELL_SIZE];
    bool has_scale;     /* a name says dB or linear */
    bool is_title_like; /* it has a number, or the name of a constellation */
} survey;

static bool is_title_like(const char *cell)
{
    static const char *const marks[] = {"qam",           "psk",    "pam",    "nuc",
                                        "constellation", "points", "design", "signal"};
    for (size_t m = 0; m < BL_COUNT(marks); m++)
        if (strstr(cell, marks[m]))
            return true;
    return isdigit((unsigned char)*cell);
}

static survey survey_of(const bl_header *header)
{
    survey found = {0};
    for (size_t c = 0; c < BL_MIN(header->count, (size_t)BL_MAX_HEADER_CELLS); c++) {
        const bl_meaning meaning = meaning_of(header->cells[c]);
        found.with_role[meaning.term]++;
        found.coordinates += meaning.term <= BL_POINT_Y;
        found.has_scale |=
            meaning.unit.kind == BL_UNIT_DECIBEL || meaning.unit.kind == BL_UNIT_LINEAR;
        found.is_title_like |= is_title_like(header->cells[c]);
        if (!*found.unknown)
            memcpy(found.unknown, meaning.unknown, sizeof found.unknown);
    }
    return found;
}

/* The names are those of the last columns; one before them is an index. */
static void take_names(const bl_header *names, size_t count, bl_point_columns *columns)
{
    const size_t first = count - names->count;
    columns->at[0] = (bl_point_column){BL_POINT_INDEX, .name = "index"};
    for (size_t c = 0; c < names->count; c++) {
        const bl_meaning meaning = meaning_of(names->cells[c]);
        const bl_point_role role = meaning.term == BL_POINT_X   ? BL_POINT_I
                                   : meaning.term == BL_POINT_Y ? BL_POINT_Q
                                                                : (bl_point_role)meaning.term;
        columns->at[first + c] = (bl_point_column){role, meaning.unit, names->cells[c]};
    }
}

bl_status bl_point_columns_given(const char *list, const bl_number_grid *grid, bl_header *names,
                                 bl_point_columns *columns, bl_error *error)
{
    *columns = (bl_point_columns){0};
    bl_header_split(list, names);
    const survey found = survey_of(names);
    if (*found.unknown)
        return BL_REFUSE(error,
                         "the point_columns have '%s'; expected label, bit0, bit1..., index, i, q, "
                         "point, level, radius, angle_deg, angle_rad or skip",
                         found.unknown);
    if (names->count != grid->columns || names->count > BL_MAX_HEADER_CELLS)
        return BL_REFUSE(error, "%s: it has %zu columns, but the point_columns name %zu",
                         grid->file, grid->columns, names->count);
    take_names(names, grid->columns, columns);
    return BL_OK;
}

static bool are_bits(const bl_number_grid *grid, size_t first, size_t count)
{
    for (size_t r = 0; r < grid->rows; r++) {
        for (size_t c = first; c < first + count; c++) {
            const bl_number *const cell = bl_grid_at(grid, r, c);
            if (cell->is_complex || (cell->re != 0 && cell->re != 1))
                return false;
        }
    }
    return true;
}

static bl_status guess(const bl_number_grid *grid, bool is_single, bl_point_columns *columns,
                       bl_error *error)
{
    const size_t count = grid->columns, values = is_single ? 1 : 2;
    if (count < values)
        return BL_REFUSE(
            error,
            "%s: one number a line; if these are the levels of square QAM, give the symmetry axis",
            grid->file);
    const size_t labels = count - values;
    const bool has_bits = labels > 1 && labels == bl_bits_for(grid->rows);
    const bool bits_lead = has_bits && are_bits(grid, 0, labels);
    const bool bits_trail = has_bits && are_bits(grid, values, labels);
    if (labels > 1 && bits_lead == bits_trail)
        return BL_REFUSE(
            error, "%s:%zu: %zu fields; expected one point a line. Add a header, or " GIVE_COLUMNS,
            grid->file, grid->numbers[0].line, count);
    if (count == 2 && !is_single && grid->rows > 2 && bl_grid_counts_rows(grid, 0))
        return BL_REFUSE(error,
                         "%s: the first column may be i, or labels; add a header, or " GIVE_COLUMNS,
                         grid->file);
    const size_t first = bits_trail ? 0 : labels;
    for (size_t c = 0; c < count; c++)
        columns->at[c] =
            (bl_point_column){has_bits ? BL_POINT_BIT : BL_POINT_INDEX, .name = "label"};
    columns->at[first] = (bl_point_column){is_single ? BL_POINT_VALUE : BL_POINT_I, .name = "i"};
    if (!is_single)
        columns->at[first + 1] = (bl_point_column){BL_POINT_Q, .name = "q"};
    columns->is_guessed = true;
    return BL_OK;
}

/* Such a column has been left out, which is wrong for quantities, and for what may be labels. */
static bl_status check_remarks(const bl_header *header, const char *file, bl_error *error)
{
    const survey found = survey_of(header);
    const bool has_labels = found.with_role[BL_POINT_LABEL] || found.with_role[BL_POINT_BIT];
    for (size_t r = 0; r < header->remark_count; r++) {
        const bl_remark *const own = &header->remarks[r];
        const size_t role = meaning_of(own->name).term;
        const bool may_be_labels = !has_labels && (role == BL_POINT_LABEL || !own->repeats);
        if ((role < BL_POINT_LABEL || own->has_quantities || may_be_labels) &&
            !bl_is_among(own->name, BL_REMARK_WORDS))
            return BL_REFUSE(error,
                             "%s:%zu: the column %s does not hold plain numbers; to pass it over, "
                             "give the point_columns of the others",
                             file, header->line, own->name);
    }
    return BL_OK;
}

/* Words that are not all understood are a title, unless they stand as a header would. */
static bool stands_as_header(const bl_header *header, const survey *found, size_t columns)
{
    const bool has_axes = (found->with_role[BL_POINT_I] || found->with_role[BL_POINT_X]) &&
                          (found->with_role[BL_POINT_Q] || found->with_role[BL_POINT_Y]);
    if (header->is_comment)
        return header->is_delimited && header->count == columns && found->coordinates > 0 &&
               !found->is_title_like;
    if (header->count + header->has_index != columns)
        return header->is_delimited && has_axes;
    if (header->count == 1 || (header->rows_are_delimited && !header->is_delimited))
        return false;
    return !found->is_title_like || found->coordinates > (header->is_delimited ? 0 : 1);
}

static bool may_be_polar(const bl_number_grid *grid)
{
    bool is_negative[2] = {false, false};
    if (grid->columns < 2)
        return false;
    for (size_t n = 0; n < 2 * grid->rows; n++)
        is_negative[n % 2] |= bl_grid_at(grid, n / 2, grid->columns - 2 + n % 2)->re < 0;
    return !is_negative[0] || !is_negative[1];
}

/* Any title may say in its own words what the numbers are. Named columns can only lack its dB. */
static bl_status check_titles(const bl_header *header, const bl_number_grid *grid, bool is_named,
                              bool is_axis, bl_error *error)
{
    const survey found = survey_of(header);
    const bool is_polar = !is_named && may_be_polar(grid);
    const bl_mention i = bl_header_mention(header, "i re real inphase in_phase x", ""),
                     q = bl_header_mention(header, "q q2 im imag imaginary quadrature y",
                                           "function factor"),
                     radius = bl_header_mention(
                         header, "r rho radius radii mag magnitude amplitude amp abs modulus power",
                         "");
    const struct {
        bl_mention said;
        bool matters;
    } doubts[] = {
        {bl_header_mention(header, "db dbm decibels", "snr cnr sinr esn0 ebn0 n0 gain"),
         !is_named ||
             !(found.has_scale || found.with_role[BL_POINT_Q] || found.with_role[BL_POINT_Y])},
        {bl_header_mention(header, "polar polar# deg degrees rad radians", "code codes rotated"),
         is_polar},
        {bl_header_mention(header, terms[BL_POINT_ANGLE],
                           "keying in_phase noise offset spacing amplifier"),
         is_polar && radius.first},
        {bl_header_mention(
             header,
             "power powers energy energies squared probability probabilities prob probs pmf",
             "unit normalised normalized scaled average mean equal uniform of# two efficient "
             "amplifier"),
         !is_named && is_axis},
        {q, !is_named && !is_axis && q.last < i.first}};
    for (size_t d = 0; d < BL_COUNT(doubts); d++)
        if (doubts[d].said.first && doubts[d].matters && !grid->is_complex)
            return BL_REFUSE(
                error, "%s:%zu: '%s' may describe the columns; give the point_columns, such as %s",
                grid->file, doubts[d].said.line, doubts[d].said.word,
                is_axis ? "level or amplitude_db"
                        : "i,q or q,i, or the polar radius,angle_deg or radius_db,angle_rad");
    return BL_OK;
}

/* Names such as Var1 say nothing of their columns, nor does a variable's, as in "x =". */
static bool is_telling(const bl_header *header, const survey *found, const bl_number_grid *grid)
{
    if (header->is_comment && found->with_role[BL_POINT_POWER]) /* "Gray labels, unit power" */
        return false;
    if (header->count > 1)
        return found->with_role[BL_POINT_UNNAMED] == 0;
    const size_t role = meaning_of(header->cells[0]).term;
    return !grid->is_complex && (role == BL_POINT_VALUE || role == BL_POINT_RADIUS ||
                                 role == BL_POINT_POWER || role == BL_POINT_ANGLE);
}

/* Does the header name each column, or each but an index? */
static bool names_columns(const bl_header *header, const bl_number_grid *grid)
{
    const survey found = survey_of(header);
    const size_t count = header->count;
    const bool follows_index =
        count + 1 == grid->columns && !header->is_comment &&
        (header->has_index ||
         (count > 1 && (!found.with_role[BL_POINT_LABEL] || bl_grid_counts_rows(grid, 0))));
    return count > 0 && count <= BL_MAX_HEADER_CELLS && !*found.unknown &&
           is_telling(header, &found, grid) && (count == grid->columns || follows_index);
}

/* A title may follow the header, if that names a whole point or is written as CSV, not prose. */
static void find_header(bl_header *header, const bl_number_grid *grid, bool is_axis)
{
    const survey last = survey_of(header);
    bl_header other = *header;
    if (names_columns(header, grid) || stands_as_header(header, &last, grid->columns))
        return;
    for (size_t t = 0; t < header->title_count; t++) {
        bl_title title = header->titles[t];
        if (strncasecmp(title.words, "columns:", 8) == 0)
            title.words += 8;
        bl_header_take(&title, &other);
        const survey found = survey_of(&other);
        const bool is_csv = other.is_delimited && !title.is_comment && !strstr(title.words, ", ") &&
                            !found.is_title_like && may_be_polar(grid);
        const bool has_point =
            found.coordinates > found.with_role[BL_POINT_LABEL] + 1 || (is_axis && other.count > 1);
        if (other.count == grid->columns && (is_csv || (has_point && names_columns(&other, grid))))
            *header = other;
    }
}

bl_status bl_point_columns_found(bl_header *header, const bl_number_grid *grid, bool is_axis,
                                 bl_point_columns *columns, bl_error *error)
{
    BL_TRY(check_remarks(header, grid->file, error));
    find_header(header, grid, is_axis);
    const survey found = survey_of(header);
    const size_t count = header->count;
    const bool is_understood = count > 0 && count <= BL_MAX_HEADER_CELLS && !*found.unknown;
    *columns = (bl_point_columns){0};
    if (names_columns(header, grid)) {
        take_names(header, grid->columns, columns);
        columns->line = header->line;
        return check_titles(header, grid, true, is_axis, error);
    }
    if (is_understood && !header->is_comment && found.coordinates > 1 && count != grid->columns)
        return BL_REFUSE(
            error, "%s:%zu: the header has %zu names, but the rows have %zu fields; " GIVE_COLUMNS,
            grid->file, header->line, count, grid->columns);
    if (is_understood && count == grid->columns && count > 1 && found.coordinates > 0 &&
        found.with_role[BL_POINT_UNNAMED])
        return BL_REFUSE(error, "%s:%zu: only some columns have a telling name; " GIVE_COLUMNS,
                         grid->file, header->line);
    if (*found.unknown && stands_as_header(header, &found, grid->columns))
        return BL_REFUSE(error, "%s:%zu: '%s' in the header is not understood; " GIVE_COLUMNS,
                         grid->file, header->line, found.unknown);
    BL_TRY(check_titles(header, grid, false, is_axis, error));
    return guess(grid, is_axis || grid->is_complex, columns, error);
}
