/* Constellations as programs write them: lists, arrays, headers, and labels kept apart. */
#include "tests/support.h"

#define FAULTS SOURCE_DIR "/tests/data/faults/"
#define ARRAYS SOURCE_DIR "/tests/data/arrays/"

static const bl_points_options none, axis = {.symmetry = BL_SYMMETRY_AXIS};

static bl_status load(const char *path, bl_points_options options, const bl_constellation **points)
{
    const bl_catalogue *names = catalogue();
    return bl_catalogue_constellation(names, path, &options, &arena, points, &error);
}

static void check(const char *path, bl_points_options options, const bl_constellation *expected,
                  const char *what)
{
    const bl_constellation *points;
    if (load(path, options, &points) != BL_OK)
        FAIL("%s\n%s", error.message, what);
    if (!bl_constellation_equal(points, expected))
        FAIL("misread:\n%s", what);
}

static void check_text(const char *text, bl_points_options options,
                       const bl_constellation *expected)
{
    check(write_file("p.txt", text), options, expected, text);
}

static void check_refusal(const char *text, bl_points_options options, const char *words)
{
    const bl_constellation *points;
    REFUSED(load(write_file("p.txt", text), options, &points), words);
}

static const bl_constellation *four(const double *i, const double *q)
{
    const bl_constellation *points;
    OK(bl_constellation_create(i, q, 4, &arena, &points, &error));
    return points;
}

/* It has no symmetry, so any swap shows. */
static const bl_constellation *uneven(void)
{
    return four((double[]){0.5, -1.5, 2, -1}, (double[]){1, 0.25, -0.75, -1});
}

TEST(lists_in_any_language_give_the_same_points)
{
    static const char *const forms[] = {
        "x = [0.5 1; -1.5 0.25; 2 -0.75; -1 -1];",
        "0.5 1; -1.5 0.25; 2 -0.75; -1 -1\n",
        "M = 4;\nx = [0.5+1i, -1.5+0.25i, ... % more\n 2-0.75i, -1-1i].' / sqrt(2);\n",
        "x = 1/sqrt(10) * [\n0.5 1\n-1.5 0.25\n2 -0.75\n-1 -1\n];\n",
        "[ 0.5+1.j   -1.5+0.25j\n  2. -0.75j -1. -1.j  ]\n",
        "import numpy as np\nx = np.array([2+4j, -6+1j, 8-3j,\n -4-4j], dtype=np.complex64)\n",
        "[np.complex128(0.5+1j), np.complex128(-1.5+0.25j), (2-0.75j), (-1-1j)]",
        "[(0.5, 1), (-1.5, 0.25), (2, -0.75), (-1, -1)]",
        "points = ((2,4), (-6,1), (8,-3), (-4,-4))",
        "{2: (2-0.75j), 0: (0.5+1j), 3: (-1-1j), 1: (-1.5+0.25j)}",
        "{\n\"10\": [8,-3],\n\"00\": [2,4],\n\"11\": [-4,-4],\n\"01\": [-6,1]\n}\n",
        "[[2, [2, -0.75]], [0, [0.5, 1]], [3, [-1, -1]], [1, [-1.5, 0.25]]]",
        ("[{\"q\":-3,\"i\":8,\"label\":2},{\"q\":4,\"i\":2,\"label\":0},\n"
         "{\"q\":-4,\"i\":-4,\"label\":3},{\"q\":1,\"i\":-6,\"label\":1}]"),
        ("{\"name\": \"mine\", \"Q\": [-0.75, 1, -1, 0.25], \"I\": [2, 0.5, -1, -1.5],\n"
         " \"labels\": [\"10\", \"00\", \"11\", \"01\"]}"),
        "points:\n  - [0.5, 1]\n  - [-1.5, 0.25]\n  - [2, -0.75]\n  - [-1, -1]\n",
        "static const float p[4][2] = {0.5f, 1.f, -1.5f, /* a\n note */ 0.25f, 2, -0.75f, -1, -1};",
        ("std::vector<gr_complex> p{gr_complex(0.5, 1), gr_complex(-1.5, 0.25),\n"
         "  gr_complex(2, -0.75), gr_complex(-1, -1)};"),
        "% q i\nx = [1 0.5\n0.25 -1.5\n-0.75 2\n-1 -1]",
        "[0,5 1]\n[-1,5 0,25]\n[2 -0,75]\n[-1 -1]\n",
        "[(2, -0.75), (0.5, 1), (-1, -1), (-1.5, 0.25)]\n[2, 0, 3, 1]\n",
        "bits = [1 0; 0 0; 1 1; 0 1];\nS = [2-0.75i 0.5+1i -1-1i -1.5+0.25i];\n",
        "[1 0] 2 -0.75\n[0 0] 0.5 1\n[1 1] -1 -1\n[0 1] -1.5 0.25\n",
        "w1 = [-1.5, 0.25]\nw0 = [0.5, 1]\nw2 = [2, -0.75]\nw3 = [-1, -1]\n",
        "[1] Smith and others\n0.5 1\n-1.5 0.25\n2 -0.75\n-1 -1\n",
    };
    for (size_t f = 0; f < BL_COUNT(forms); f++)
        check_text(forms[f], none, uneven());
}

TEST(every_word_of_a_header_has_its_effect)
{
    static const char *const forms[] = {
        "Imag part Real part\n1 0.5\n0.25 -1.5\n-0.75 2\n-1 -1\n",
        "x_im,x_re\n1,0.5\n0.25,-1.5\n-0.75,2\n-1,-1\n",
        "I (mV),Q (V)\n500,1\n-1500,0.25\n2000,-0.75\n-1000,-1\n",
        "x_k,y_k\n0.5,1\n-1.5,0.25\n2,-0.75\n-1,-1\n",
        "# Gray labels, unit power\n0.5,1\n-1.5,0.25\n2,-0.75\n-1,-1\n",
        "Var1,Var2\n0.5,1\n-1.5,0.25\n2,-0.75\n-1,-1\n",
        "My constellation\n0.5 1\n-1.5 0.25\n2 -0.75\n-1 -1\n",
        "i,q,Bit 0,Bit 1\n2,-0.75,1,0\n0.5,1,0,0\n-1,-1,1,1\n-1.5,0.25,0,1\n",
        "label,i,q\n0x2,2,-0.75\n0x0,0.5,1\n0x3,-1,-1\n0x1,-1.5,0.25\n",
        "i,q,probability\n0.5,1,0.25\n-1.5,0.25,0.25\n2,-0.75,0.25\n-1,-1,0.25\n",
        "\"\",\"re\",\"im\"\n\"1\",0.5,1\n\"2\",-1.5,0.25\n\"3\",2,-0.75\n\"4\",-1,-1\n",
    };
    for (size_t f = 0; f < BL_COUNT(forms); f++)
        check_text(forms[f], none, uneven());
    check_text("Foo,Bar,Baz\n1,7,0.5\n0.25,7,-1.5\n-0.75,7,2\n-1,7,-1\n",
               (bl_points_options){.columns = "q,skip,i"}, uneven());
}

TEST(what_is_not_understood_is_named)
{
    static const char *const cases[][2] = {
        {"Betrag Winkel\n1 45\n1 -45\n", "p.txt:1: 'betrag' in the header is not understood"},
        {"i,q error\n1,0\n-1,0\n", "'error' in the header"},
        {"i (dB),q\n1,0\n-1,0\n", "i_db must be linear"},
        {"x,y,z\n1,0,5\n-1,0,2\n", "the column z is neither"},
        {"label,i,q,i2,q2\n0,1,0,1,1\n1,-1,0,1,1\n", "i2 is a further dimension"},
        {"label,x1,x2,x3,x4\n0,1,0,1,1\n1,-1,0,1,1\n", "x3 is a further dimension"},
        {"i,q,p\n1,0,1/4\n-1,0,3/4\n", "the column p does not hold plain numbers"},
        {"i,q,label\n1,0,B\n-1,0,A\n", "the column label does not hold plain numbers"},
        {"bits,decimal,i,q\n1,0,1,0\n0,1,-1,0\n", "bits and decimal mean the same"},
        {"1 45\n1 -45\n1 135\n1 -135\n", "give the point_columns"},
        {"-3 0.15\n-1 0.35\n3 0.15\n1 0.35\n", "like a radius or a probability"},
        {"0 1 1 0\n1 0 0 0\n0 0 1 1\n1 1 0 1\n", "4 fields"},
        {"x = [1+1i 1-1i]'", "''' is not understood"},
        {"x = [1 1; 1 -1; -1 1; -1 -1] + 2;", "'+ 2;' is not understood"},
        {"x = exp(1j*pi/2*[0 1 2 3]);", "'x = exp("},
        {"x = [1+1i 1-1i\n-1+1i -1-1i]", "must not be complex"},
        {"x = [1 0; -1 0\n", "p.txt:1: the file ends before this line's bracket is closed"},
        {"x = [1 0; -1 0}\n", "expected ']'"},
        {"1 0\n-1 0]\n", "'0]' is not"},
        {"a = [1 0; -1 0]\nb = [0 1; 0 -1]\n", "the arrays a, b; choose one, as in p.txt:a"},
        {"x = [1+1i 1-1i]\nprob = [0.2 0.8]\n", "prob gives unequal probabilities"},
        {"x = [1+1i 1-1i]\nlabels = [0 1 2]\n", "expected 2 labels"},
        {"[{\"i\":1,\"q\":0},{\"q\":0,\"i\":-1}]", "expected the keys 'i,q,'"},
    };
    for (size_t c = 0; c < BL_COUNT(cases); c++)
        check_refusal(cases[c][0], none, cases[c][1]);
    check_refusal("Radius and angle of each point\n1 10\n2 30\n",
                  (bl_points_options){.symmetry = BL_SYMMETRY_QUADRANT}, "polar");
    check_refusal("1 0\n-1 0\n", (bl_points_options){.columns = "i,q,label"}, "2 columns");
    check_refusal("1 0\n-1 0\n", (bl_points_options){.columns = "i,kew"}, "'kew'");
    check_refusal("- 1\n- 3\n", axis, "all levels are negative");
}

static const bl_constellation *gray_qpsk(void)
{
    return four((double[]){1, 1, -1, -1}, (double[]){1, -1, 1, -1});
}

TEST(polar_coordinates_are_converted)
{
    check(FAULTS "polar.txt", none, gray_qpsk(), "polar.txt");
    NEAR(AT(job("capacity", "constellation=%s esn0=10", FAULTS "polar.txt"), 0, "bicm"), 1.9935,
         1e-4);
    const bl_constellation *expected = four((double[]){1, 0, -10, 0}, (double[]){0, 1, 0, -10});
    check_text("Phase (\u00b0);Magnitude (dB)\n0;0\n90;0\n180;20\n270;20\n", none, expected);
    check_text("1 0\n1 1.5707963267949\n10 3.14159265358979\n10 -1.5707963267949\n",
               (bl_points_options){.columns = "radius,angle_rad"}, expected);
}

TEST(unequal_probabilities_are_refused)
{
    const bl_constellation *points;
    REFUSED(load(FAULTS "levels-with-probabilities.csv", none, &points), "the column probability");
    REFUSED(load(FAULTS "levels-with-probabilities.csv", axis, &points), "the column probability");
}

TEST(levels_in_no_clear_order_need_the_level_order)
{
    bl_results *unused;
#define LEVELS "constellation=" FAULTS "levels-nearly-sorted.txt symmetry=axis rate=1/2"
    REFUSED(try_job("capacity", LEVELS, &unused), "give the level_order position or label");
    const bl_results *r = job("capacity", "%s level_order=position,label", LEVELS);
    NEAR(AT(r, 0, "esn0_db"), 12.388, 1e-3);
    NEAR(AT(r, 1, "esn0_db"), 13.447, 1e-3);

    const bl_points_options by_position = {.symmetry = BL_SYMMETRY_AXIS,
                                           .level_order = BL_LEVELS_BY_POSITION};
    check_refusal("1 1.01 3.01 3\n", axis, "level_order");
    check_refusal(",level\n0,1\n1,3\n2,5\n3,7\n", axis, "level_order");
    check_text(",level\n0,1\n1,3\n2,5\n3,7\n", by_position, constellation("qam64"));
    check_refusal("label,level\n0,7\n1,5\n2,1\n3,3\n", by_position, "its levels have labels");
    check_text("u = [1 3 5 7 9\n 11 13 15]", axis, constellation("qam256"));
}

TEST(labels_may_be_bits_a_second_list_or_a_second_file)
{
    check(FAULTS "bit-columns.csv", none, gray_qpsk(), "bit-columns.csv");
    check(FAULTS "points-and-labels.txt", none,
          four((double[]){1, -1, 1, -1}, (double[]){1, 1, -1, -1}), "points-and-labels.txt");
    static const char *const labels[] = {"2 0 3 1", "label\n3\n1\n4\n2\n",
                                         "['10', '00', '11', '01']", "1,0\n0,0\n1,1\n0,1\n",
                                         ",0\n0,2\n1,0\n2,3\n3,1\n"};
    for (size_t l = 0; l < BL_COUNT(labels); l++)
        check_text("2 -0.75\n0.5 1\n-1 -1\n-1.5 0.25\n",
                   (bl_points_options){.labels = write_file("l.txt", labels[l])}, uneven());
    check_refusal("label,i,q\n0,1,0\n1,-1,0\n", (bl_points_options){.labels = "l.txt"},
                  "have their own");
    check_refusal("1 0\n-1 0\n", (bl_points_options){.labels = write_file("l.txt", "1\n1\n")},
                  "l.txt:2: this label is already on line 1");

    const bl_constellation *points;
    write_file("two.m", "a = [1 0; -1 0];\nb = [2 -0.75; 0.5 1; -1 -1; -1.5 0.25];\n"
                        "labels = [2 0 3 1];\nbits = [0 1];\n");
    REFUSED(load("two.m:b", none, &points), "give the point_labels");
    REFUSED(load("two.m:c", none, &points), "no array 'c', but a, b, labels, bits");
    check("two.m:b", (bl_points_options){.labels = "two.m:labels"}, uneven(), "two.m:b");
    check("two.m:a", (bl_points_options){.labels = "none"}, constellation("bpsk"), "two.m:a");
}

TEST(changed_labels_are_not_resumed)
{
    bl_results *unused;
    write_file("p.txt", "2 -0.75\n0.5 1\n-1 -1\n-1.5 0.25\n");
    write_file("l.txt", "2 0 3 1");
#define STUDY "constellation=p.txt point_labels=l.txt esn0=3 out=labels.h5 resume=true"
    job("capacity", STUDY);
    job("capacity", STUDY);
    write_file("l.txt", "0 2 3 1");
    REFUSED(try_job("capacity", STUDY, &unused), "other points");
}

static const char *cut_short(const char *path, size_t missing)
{
    char bytes[1000];
    FILE *const from = fopen(path, "rb"), *const to = fopen("cut", "wb");
    fwrite(bytes, 1, fread(bytes, 1, sizeof bytes, from) - missing, to);
    fclose(from);
    fclose(to);
    return "./cut";
}

TEST(numpy_and_octave_files_give_their_points)
{
    static const char *const paths[] = {ARRAYS "points-complex128.npy",
                                        ARRAYS "points-complex64-column.npy",
                                        ARRAYS "points-fortran.npy", ARRAYS "points-octave.txt"};
    for (size_t p = 0; p < BL_COUNT(paths); p++)
        check(paths[p], none, uneven(), paths[p]);
    check(ARRAYS "points-shuffled.npy", (bl_points_options){.labels = ARRAYS "labels.npy"},
          uneven(), "labels.npy");
    const bl_constellation *points;
    REFUSED(load(ARRAYS "cube.npy", none, &points), "its shape, (2, 2, 2), is not");
    REFUSED(load(cut_short(paths[0], 16), none, &points),
            "48 bytes follow the header, but its array has 64");
}

TEST(mat_files_give_their_points_or_say_what_is_missing)
{
    const bl_constellation *points;
#ifdef BL_HAVE_MATIO
    check(FAULTS "points.mat", none, gray_qpsk(), "points.mat");
    check(ARRAYS "points-dec2bin.mat", none, uneven(), "points-dec2bin.mat");
    check(ARRAYS "points-v7.3.mat", none, uneven(), "points-v7.3.mat");
    REFUSED(load(cut_short(FAULTS "points.mat", 8), none, &points), "damaged or cut short");
    REFUSED(load(ARRAYS "h-sparse.mat", none, &points), "H is sparse");
    REFUSED(load(ARRAYS "several.mat:config", none, &points), "config is a struct");
#else
    REFUSED(load(FAULTS "points.mat", none, &points), "install matio");
#endif
}

TEST(a_comma_between_numbers_parts_them)
{
    static const char *const axes[] = {"[1, 1j, -1, -1j]", "[1, 1j,\n -1, -1j]", "1;+1j;-1;-1j\n",
                                       "label,point\n0,1\n1,1j\n3,-1j\n2,-1\n"};
    for (size_t f = 0; f < BL_COUNT(axes); f++)
        check_text(axes[f], none, four((double[]){1, 0, -1, 0}, (double[]){0, 1, 0, -1}));
    check_text("x = [1, -1j, -1, +1j]", none,
               four((double[]){1, 0, -1, 0}, (double[]){0, -1, 0, 1}));
    check_text("label,point\n0,2+4j\n2,8-3j\n1,-6+1j\n3,-4-4j\n", none, uneven());
    check_text("[2 +4j, -6 + 1j, 8 -3j, -4-4j]", none, uneven());
    check_text("00:(2,4)\n01:(-6,1)\n10:(8,-3)\n11:(-4,-4)\n", none, uneven());
    check_refusal("x = [1 -1j -1 +1j]", none, "p.txt:1: '1 -1j' may be one number or two");

    check_text("1,000\t2,000\n-3,000\t0,500\n4,000\t-1,500\n-2,000\t-2,000\n", none, uneven());
    check_text("1,000\t1,000\n1,000\t-1,000\n-1,000\t1,000\n-1,000\t-1,000\n", none, gray_qpsk());
    check_refusal("500\t1,000\n-1,500\t250\n", none, "p.txt:2: a comma may be decimal, or part");
}

TEST(every_line_above_the_points_counts)
{
    static const char *const swapped[] = {"# Q I\n# made by me", "# columns: Q I", "Q,I\n(mine)",
                                          "My title\n# Q I"};
    static const char *const titles[] = {
        "# NUC for 10.5 dB, rate 2/3\n# J. Smith, 2021",
        "# Design SNR (dB): 12\n# unit average power",
        "# Gray labels\n# made by me",
        "Author,Smith\nMy constellation",
        "# converted from radius,angle_deg\n# I Q",
        "# quadrature amplitude modulation\n# see https://example.org"};
    char text[200];
    for (size_t s = 0; s < BL_COUNT(swapped); s++) {
        snprintf(text, sizeof text, "%s\n1,0.5\n0.25,-1.5\n-0.75,2\n-1,-1\n", swapped[s]);
        check_text(text, none, uneven());
    }
    for (size_t t = 0; t < BL_COUNT(titles); t++) {
        snprintf(text, sizeof text, "%s\n0.5,1\n-1.5,0.25\n2,-0.75\n-1,-1\n", titles[t]);
        check_text(text, none, uneven());
    }
    write_file("f.txt",
               "# radius,angle_deg\n# 16APSK, first quadrant\n2.7,45\n2.7,15\n2.7,75\n1,45\n");
    NEAR(AT(job("capacity", "constellation=f.txt symmetry=quadrant rate=2/3"), 0, "esn0_db"), 8.14,
         0.005);

    static const char *const cases[][2] = {
        {"mag phase\ndB deg\n0 45\n-3 -45\n", "p.txt:2: 'db' may describe the columns"},
        {"mag,phase_deg\n# magnitudes in dB\n0,45\n-3,-45\n", "p.txt:2: 'db' may describe"},
        {"% Column 1: imaginary part\n% Column 2: real part\n1 1\n-1 -1\n", "p.txt:1: 'imaginary'"},
        {"Betrag,Winkel\nerster Quadrant\n1,45\n2,15\n", "p.txt:1: 'betrag' in the header"},
        {"I,Q\nmV,V\n500,1\n-500,-1\n", "p.txt:2: 'mv' in the header"},
        {"I,-Q\n1,1\n-1,-1\n", "'minus' in the header"}};
    for (size_t c = 0; c < BL_COUNT(cases); c++)
        check_refusal(cases[c][0], none, cases[c][1]);
}

TEST(a_name_or_one_word_may_say_what_the_numbers_are)
{
    static const char *const cases[][2] = {
        {"levels_db = [0 9.54 13.98 16.9]", "'db' may describe"},
        {"dB\n0\n9.54\n13.98\n16.9\n", "'db' may describe"},
        {"u = [0 9.54 13.98 16.9]; % in dB", "'db' may describe"},
        {"power = [1 9 25 49]", "'power' may describe"},
        {"probability\n0.1\n0.2\n0.3\n0.4\n", "'probability' may describe"}};
    for (size_t c = 0; c < BL_COUNT(cases); c++)
        check_refusal(cases[c][0], axis, cases[c][1]);
    check_refusal("polar = [1 0.78; 2 0.26; 2 0.78; 2 1.3]",
                  (bl_points_options){.symmetry = BL_SYMMETRY_QUADRANT}, "'polar' may describe");
    check_text("levels_unit_power = [1 3 5 7]", axis, constellation("qam64"));
    write_file("f.txt", cases[0][0]);
    NEAR(
        AT(job("capacity", "constellation=f.txt symmetry=axis point_columns=amplitude_db rate=2/3"),
           0, "esn0_db"),
        12.72, 0.005);
}

TEST(a_column_of_words_is_passed_over_only_if_it_can_be_nothing_else)
{
    static const char *const forms[] = {"i,q,symbol\n1,1,S0\n1,-1,S1\n-1,-1,S3\n-1,1,S2\n",
                                        "Symbol,I,Q\nS0,1,1\nS1,1,-1\nS3,-1,-1\nS2,-1,1\n",
                                        "I,Q,b0,b1\n1,1,0,0\n1,-1,0,1\n-1,-1,1,1\n-1,1,1,0\n",
                                        "i,q,side\n1,1,right\n1,-1,right\n-1,1,left\n-1,-1,left\n",
                                        "i,q,note\n1,1,1st\n1,-1,b\n-1,1,c\n-1,-1,d\n",
                                        "label,i,q,name\n0,1,1,A\n1,1,-1,B\n2,-1,1,C\n3,-1,-1,D\n"};
    for (size_t f = 0; f < BL_COUNT(forms); f++)
        check_text(forms[f], none, gray_qpsk());
    static const char *const cases[][2] = {
        {"i,q,mapping\n1,0,H\n-1,0,L\n", "p.txt:1: the column mapping does not hold"},
        {"[{\"i\":1,\"q\":0,\"mapping\":\"H\"},{\"i\":-1,\"q\":0,\"mapping\":\"L\"}]",
         "the column mapping"},
        {"label,i,q,share\n0,1,0,40%\n1,-1,0,60 %\n", "the column share"},
        {"i q mapping\n1 0 H\n-1 0 L\n", "p.txt:2: 'H' is not"},
        {"i,q,label\n1,1,[0 0]\n-1,1,[0 1]\n-1,-1,[1 1]\n1,-1,[1 0]\n",
         "the header has 3 names, but the rows have 4"}};
    for (size_t c = 0; c < BL_COUNT(cases); c++)
        check_refusal(cases[c][0], none, cases[c][1]);
}

int main(void)
{
    RUN(T(lists_in_any_language_give_the_same_points), T(every_word_of_a_header_has_its_effect),
        T(what_is_not_understood_is_named), T(polar_coordinates_are_converted),
        T(unequal_probabilities_are_refused), T(levels_in_no_clear_order_need_the_level_order),
        T(labels_may_be_bits_a_second_list_or_a_second_file), T(changed_labels_are_not_resumed),
        T(numpy_and_octave_files_give_their_points),
        T(mat_files_give_their_points_or_say_what_is_missing),
        T(a_comma_between_numbers_parts_them), T(every_line_above_the_points_counts),
        T(a_name_or_one_word_may_say_what_the_numbers_are),
        T(a_column_of_words_is_passed_over_only_if_it_can_be_nothing_else));
}
