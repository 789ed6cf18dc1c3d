# Usage: polymake --script polymake.pl TASK FILE. Prints the seconds that TASK takes on the facets
# in FILE. Reading them is not timed, and a small complex first loads polymake's rules.
use application "topaz";
use Time::HiRes qw(time);

my %tasks = (
    morse => sub {
        $_[0]->HASSE_DIAGRAM;
        random_discrete_morse($_[0], rounds => 1, strategy => 0);
    },
    moves => sub { bistellar_simplification(edge_contraction($_[0]))->FACETS },
    homology => sub { $_[0]->HOMOLOGY },
);
my ($task, $file) = @ARGV;

$tasks{$task}->(new SimplicialComplex(FACETS => barycentric_subdivision(sphere(3))->FACETS));
open my $input, "<", $file or die "cannot read $file: $!";
my $complex = new SimplicialComplex(FACETS => [map { [split] } <$input>]);
my $start = time;
$tasks{$task}->($complex);
printf "seconds %f\n", time - $start;
