/* Parity-check matrices as programs and standards write them. */
#include "tests/support.h"

#define FAULTS SOURCE_DIR "/tests/data/faults/"
#define ARRAYS SOURCE_DIR "/tests/data/arrays/"

static const bl_code_options none;

static bl_status load(const char *path, bl_code_options options, const bl_ldpc **code)
{
    const bl_catalogue *names = catalogue();
    return bl_catalogue_code(names, path, &options, &arena, code, &error);
}

static const bl_ldpc *code_of(const char *path, bl_code_options options, const char *what)
{
    const bl_ldpc *code;
    if (load(path, options, &code) != BL_OK)
        FAIL("%s\n%s", error.message, what);
    return code;
}

static void check_refusal(const char *text, bl_code_options options, const char *words)
{
    const bl_ldpc *code;
    REFUSED(load(write_file("c.txt", text), options, &code), words);
}

/* Each word of one or two ones must fail the checks that it does in a matrix of shifts. That fixes
 * the columns' weights and overlaps, whatever the order of the checks. */
static void check_shifts(const bl_ldpc *code, const int *shifts, size_t rows, size_t columns,
                         size_t z, const char *what)
{
    if (code->n != columns * z)
        FAIL("n is %zu:\n%s", code->n, what);
    uint8_t *const word = NEW(uint8_t, code->n);
    for (size_t pair = 0; pair < code->n * code->n; pair++) {
        memset(word, 0, code->n);
        word[pair / code->n] = word[pair % code->n] = 1;
        size_t failed = 0;
        for (size_t check = 0; check < rows * z; check++) {
            const int *const row = shifts + check / z * columns;
            uint8_t sum = 0;
            for (size_t c = 0; c < columns; c++)
                sum ^= row[c] >= 0 && word[c * z + (check + (size_t)row[c]) % z];
            failed += sum;
        }
        if (bl_ldpc_failed_checks(code, word) != failed)
            FAIL("misread:\n%s", what);
    }
}

/* 101100, 110010 and 011001. */
static void check_small(const char *path, bl_code_options options, const char *what)
{
    static const int ones[] = {0, -1, 0, 0, -1, -1, 0, 0, -1, -1, 0, -1, -1, 0, 0, -1, -1, 0};
    const bl_ldpc *const code = code_of(path, options, what);
    check_shifts(code, ones, 3, 6, 1, what);
    assert_int_equal(code->k, 3);
}

TEST(a_matrix_in_any_language_is_the_same_code)
{
    static const char *const forms[] = {
        "1 0 1 1 0 0; 1 1 0 0 1 0; 0 1 1 0 0 1\n",
        "[1,0,1,1,0,0;1,1,0,0,1,0;0,1,1,0,0,1]",
        "H = sparse([1 0 1 ...\n 1 0 0\n1 1 0 0 1 0 % second\n0 1 1 0 0 1]);\n",
        "[[1,0,1,1,0,0],[1,1,0,0,1,0],[0,1,1,0,0,1]]",
        "[[1. 0. 1. 1.\n  0. 0.]\n [1. 1. 0. 0.\n  1. 0.]\n [0. 1. 1. 0.\n  0. 1.]]\n",
        "array([[1, 0, 1, 1, 0, 0],\n [1, 1, 0, 0, 1, 0],\n [0, 1, 1, 0, 0, 1]], dtype=uint8)",
        "[array([1, 0, 1, 1, 0, 0]), array([1, 1, 0, 0, 1, 0]), array([0, 1, 1, 0, 0, 1])]",
        "{\"code\": {\"n\": 6, \"H\": "
        "[[true,false,true,true,false,false],\n[1,1,0,0,1,0],[0,1,1,0,0,1]]}}",
        "#include <stdint.h>\nconst uint8_t H[M][N] = {\n{1,0,1,1,0,0}, // "
        "one\n{1,1,0,0,1,0},\n{0,1,1,0,0,1},\n};",
        "int H[3][6] = {1,0,1,1, 0,0,1,1,\n0,0,1,0, 0,1,1,0, 0,1};",
        "n = 6; H = [1 0 1 1 0 0 1 1 0 0 1 0 0 1 1 0 0 1];",
        "H = ['101100'; '110010'; '011001'];",
        "H =\n[1 0 1 1 0 0]\n[1 1 0 0 1 0]\n[0 1 1 0 0 1]\n",
        ",0,1,2,3,4,5\n0,1,0,1,1,0,0\n1,1,1,0,0,1,0\n2,0,1,1,0,0,1\n",
        "check,a,b,c,d,e,f\n1,1,0,1,1,0,0\n2,1,1,0,0,1,0\n3,0,1,1,0,0,1\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 6 9\n3 6\n1 1\n2 1\n2 2\n3 2\n1 3\n3 "
        "3\n1 4\n2 5\n",
        "%%MatrixMarket matrix array real general\n3 "
        "6\n1\n1\n0\n0\n1\n1\n1\n0\n1\n1\n0\n0\n0\n1\n0\n0\n0\n1\n",
    };
    static const char *const paths[] = {
        FAULTS "matrix-on-one-line.txt",
        FAULTS "matrix-with-name.txt",
        FAULTS "matrix.mtx",
        ARRAYS "h-bool.npy",
        ARRAYS "h-fortran-big-endian.npy",
#ifdef BL_HAVE_MATIO
        ARRAYS "h-sparse.mat",
        ARRAYS "several.mat:H",
#endif
    };
    for (size_t f = 0; f < BL_COUNT(forms); f++)
        check_small(write_file("c.txt", forms[f]), none, forms[f]);
    for (size_t p = 0; p < BL_COUNT(paths); p++)
        check_small(paths[p], none, paths[p]);
    check_small(write_file("c.txt", "101100110010011001"),
                (bl_code_options){BL_FORM_DENSE, .length = 6}, "flat");
    assert_int_equal(code_of(write_file("c.txt", "[1 1 1 1]"), none, "one check")->k, 3);
}

TEST(a_matrix_with_two_readings_is_refused)
{
    static const char *const cases[][2] = {
        {"[1 0 1 1 0 0 1 1 0 0 1 0 0 1 1 0 0 1]", "give the code_format dense and the code_length"},
        {"1 1 0\n0 1 1\n1 0 1\n1 1 0\n", "4 checks of 3 bits, or the reverse?"},
        {"H = [1 0 1; 0 1 1]';", "c.txt:1: '';' is not understood"},
        {"H = [1 0 1; 0 1 1];\nH(1,2) = 1;\n", "c.txt:2: 'H(1,2) = 1;' is not understood"},
        {"H = [eye(2) [1; 1]];", "'eye(' is not understood"},
        {"H = [[1 0] [1]; [0 1] [1]];", "side by side"},
        {"H = 2*[1 0 1; 0 1 1];", "has a factor"},
        {"[[1 0 1 1]\n ...\n [0 1 1 0]]", "c.txt:2: '...' stands for numbers"},
        {"[[[1, 0], [1, 1]], [[0, 1], [1, 1]]]", "a list inside a row"},
        {"[[1, 0, 1],\n [0, 1]]", "c.txt:2: expected 3 columns but found 2"},
        {"1 0 1 1; 0 1 1 0\n1 1 0 0; 0 0 1 1\n", "c.txt:1: its semicolons may end rows"},
        {"1,,1,1\n,1,1,1\n", "c.txt:2: its empty cells"},
        {"G = [1 0 1; 0 1 1];", "may be a generator matrix"},
        {"G = [1 1 1];\nH = [1 0 1; 0 1 1];", "the arrays G, H; choose one"},
        {"0,1,2\n1,0,1\n0,1,1\n", "may only number the columns"},
        {"2 3 6\n1 2 5\n1 3 4\n", "such as checks"},
        {"%%MatrixMarket matrix coordinate real symmetric\n3 3 1\n2 1 1\n", "is not 'symmetric'"},
        {"%%MatrixMarket matrix coordinate real general\n2 3 2\n1 1 1\n", "cut short after 1 of 2"},
        {"%%MatrixMarket matrix coordinate real general\n2 3 2\n1 2 1\n1 2 1\n",
         "row 1 has column 2 twice"},
        {"%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 3\n", "'3' is neither 0 nor 1"},
    };
    for (size_t c = 0; c < BL_COUNT(cases); c++)
        check_refusal(cases[c][0], none, cases[c][1]);
    check_refusal("column,row,shift\n0,0,1\n1,0,0\n", (bl_code_options){.circulant_size = 4},
                  "the row, the column and then");
#ifdef BL_HAVE_MATIO
    const bl_ldpc *code;
    REFUSED(load(ARRAYS "h-octave-sparse-logical.mat", none, &code), "save it as double");
#endif
    check_refusal("1 1 1\n", (bl_code_options){.lifting = BL_LIFTING_MODULO}, "takes no lifting");
}

TEST(each_line_may_list_the_bits_of_a_check)
{
    const bl_code_options checks = {.form = BL_FORM_CHECKS};
    const bl_ldpc *code;
    REFUSED(load(FAULTS "one-check-a-line.txt", none, &code),
            "give the code_format, such as checks");
    check_small(FAULTS "one-check-a-line.txt", checks, "from 1");
    check_small(write_file("c.txt", "[[0, 2, 3], [0, 4, 1], [1, 2, 5]]"), checks, "from 0");
    check_refusal("1 3 4 0\n1 2 5 0\n2 3 6 0\n", checks, "padded or plain");
    check_small("c.txt", (bl_code_options){BL_FORM_CHECKS, .rows = BL_ROWS_PADDED}, "padded");
    check_refusal("3 1 3 4\n3 1 2 5\n3 2 3 6\n", checks, "give the code_rows counted or plain");
    check_small("c.txt", (bl_code_options){BL_FORM_CHECKS, .rows = BL_ROWS_COUNTED}, "counted");
    check_refusal("5: 1 3 4\n6: 1 2 5\n", checks, "'5:' is not understood");
}

static void check_same_code(const bl_ldpc *a, const bl_ldpc *b)
{
    assert_int_equal(a->k, b->k);
    assert_int_equal(a->layers, b->layers);
    assert_memory_equal(a->layer_start, b->layer_start, (a->layers + 1) * sizeof(size_t));
    assert_memory_equal(a->circulants, b->circulants,
                        a->layer_start[a->layers] * sizeof(bl_circulant));
}

TEST(counts_and_padding_are_no_addresses)
{
    const bl_code_options bare = {.length = 1440},
                          counted = {.length = 1440, .rows = BL_ROWS_COUNTED};
    const bl_ldpc *const plain = code_of(FAULTS "addresses-plain.txt", bare, "plain"), *code;
    REFUSED(load(FAULTS "addresses-count-first.txt", bare, &code),
            "give the code_rows counted or plain");
    check_same_code(code_of(FAULTS "addresses-count-first.txt", counted, "counted"), plain);
    static const struct {
        const char *text;
        bl_code_rows rows;
    } forms[] = {{"int t[2][4] = {{3, 11, 250, 601}, {2, 47, 388, 0}};", BL_ROWS_COUNTED},
                 {"3 11 250 601 2 47 388", BL_ROWS_COUNTED},
                 {"11 250 601\n47 388 0\n", BL_ROWS_PADDED},
                 {"11 250 601\n47 388 -1\n", BL_ROWS_AUTO},
                 {"[[11, 250, 601], [47, 388]]", BL_ROWS_AUTO}};
    for (size_t f = 0; f < BL_COUNT(forms); f++) {
        const bl_code_options options = {.length = 1440, .rows = forms[f].rows};
        check_same_code(code_of(write_file("c.txt", forms[f].text), options, forms[f].text), plain);
        if (forms[f].rows != BL_ROWS_AUTO)
            REFUSED(load("c.txt", bare, &code), "give the code_rows");
    }
    check_same_code(code_of(write_file("c.txt", "N = 1440\nt = [11 250 601; 47 388]"), none, "N"),
                    plain);
    check_refusal("11 250 601\n47 388\n", counted, "c.txt:1: 11 is not the count");
}

TEST(shifts_are_fitted_to_the_circulant_size)
{
    static const int wrapped[] = {1, 2, -1, 0, -1, -1, 2, -1, 3, 0, 0, -1, -1, 1, 2, -1, 0, 0};
    check_shifts(code_of(FAULTS "shifts-above-z.qc", none, "qc"), wrapped, 3, 6, 4, "qc");
    static const char *const forms[] = {
        "1 2 NaN 0 NaN NaN\n2 nan 3 0 0 nan\nNaN 1 2 NaN 0 0\n",
        "Z = 4;\nB = [1 2 -1 0 -1 -1; 2 -1 3 0 0 -1; -1 1 2 -1 0 0];",
        "[[1,2,null,0,null,null],[2,null,3,0,0,null],[null,1,2,null,0,0]]",
        ",0,1,2,3,4,5\n0,1,2,-1,0,-1,-1\n1,2,-1,3,0,0,-1\n2,-1,1,2,-1,0,0\n"};
    for (size_t f = 0; f < BL_COUNT(forms); f++) {
        const bl_code_options options = {.circulant_size = *forms[f] == 'Z' ? 0 : 4};
        check_shifts(code_of(write_file("c.txt", forms[f]), options, forms[f]), wrapped, 3, 6, 4,
                     forms[f]);
    }
    check_refusal("1,,2,0\n,3,1,0\n", (bl_code_options){.circulant_size = 4}, "write -1 in them");

    check_refusal("94 25 0 -1\n47 73 0 0\n", (bl_code_options){.circulant_size = 8},
                  "give the lifting");
    check_shifts(code_of("c.txt",
                         (bl_code_options){.circulant_size = 8, .lifting = BL_LIFTING_MODULO},
                         "modulo"),
                 (int[]){6, 1, 0, -1, 7, 1, 0, 0}, 2, 4, 8, "modulo");
    check_shifts(code_of("c.txt",
                         (bl_code_options){.circulant_size = 8, .lifting = BL_LIFTING_SCALED},
                         "scaled"),
                 (int[]){7, 2, 0, -1, 3, 6, 0, 0}, 2, 4, 8, "scaled");
}

TEST(a_list_of_shifts_has_sets)
{
    static const int by_set[2][8] = {{1, 3, 0, -1, 2, -1, 0, 0}, {2, 0, 0, -1, 1, -1, 0, 0}};
    const bl_ldpc *code;
    REFUSED(load(FAULTS "shifts-by-set.csv", none, &code), "needs the circulant_size");
    REFUSED(load(FAULTS "shifts-by-set.csv", (bl_code_options){.circulant_size = 4}, &code),
            "give the shift_set, from 0 to 1");
    for (unsigned set = 0; set < 2; set++)
        check_shifts(code_of(FAULTS "shifts-by-set.csv",
                             (bl_code_options){.circulant_size = 4, .shift_set = set + 1}, "set"),
                     by_set[set], 2, 4, 4, "set");

    /* In NR, 10 is a size of set 2, and 14 of set 3. */
    write_file("c.txt",
               "Row index,Column index,Set index\n,,0,1,2,3,4,5,6,7\n0,0,0,0,13,19,0,0,0,0\n"
               ",1,1,1,4,2,1,1,1,1\n,2,0,0,0,0,0,0,0,0\n1,0,0,0,7,1,0,0,0,0\n,1,0,0,0,0,0,0,0,0\n"
               ",3,0,0,0,0,0,0,0,0\n");
    check_shifts(code_of("c.txt", (bl_code_options){.circulant_size = 10}, "10"),
                 (int[]){3, 4, 0, -1, 7, 0, -1, 0}, 2, 4, 10, "10");
    check_shifts(code_of("c.txt", (bl_code_options){.circulant_size = 14}, "14"),
                 (int[]){5, 2, 0, -1, 1, 0, -1, 0}, 2, 4, 14, "14");
    REFUSED(load("c.txt", (bl_code_options){.circulant_size = 17}, &code), "give the shift_set");
}

/* A code that is kept from one point to the next would give both the first one's checksum. */
TEST(a_swept_option_reads_the_file_again)
{
    static const char *const sweeps[] = {
        "code=" FAULTS "shifts-by-set.csv circulant_size=4 shift_set=0,1",
        "code=" FAULTS "shifts-above-z.qc lifting=modulo,scaled",
        "code=" FAULTS "addresses-count-first.txt code_length=1440 code_rows=counted,plain"};
    for (size_t s = 0; s < BL_COUNT(sweeps); s++) {
        const bl_results *r =
            job("simulate", "%s constellation=bpsk ebn0=3 max_frames=1", sweeps[s]);
        assert_string_not_equal(bl_results_text(r, 0, "code_checksum"),
                                bl_results_text(r, 1, "code_checksum"));
    }
}

int main(void)
{
    RUN(T(a_matrix_in_any_language_is_the_same_code), T(a_matrix_with_two_readings_is_refused),
        T(each_line_may_list_the_bits_of_a_check), T(counts_and_padding_are_no_addresses),
        T(shifts_are_fitted_to_the_circulant_size), T(a_list_of_shifts_has_sets),
        T(a_swept_option_reads_the_file_again));
}
