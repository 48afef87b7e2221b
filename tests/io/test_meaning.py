"""Inputs that parse well and are easily misunderstood. Sizes read nodes, edges, total weight."""

import networkx as nx
import numpy as np
import pytest

import grass_core as gc
from tests.io.helpers import CASES, read, refusal, remedies, size


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("pvalue_as_weight.csv", (4, 4, 2.15)),
        ("pvalue_as_weight.graphml", (3, 2, 1)),
        ("parallel.graphml", (2, 1, 5)),
        ("default.gexf", (3, 2, 7)),
        ("dynamic.gexf", (3, 1, 9)),
        ("contacts_time_first.txt", (5, 5, 6)),
        ("start_end_are_times.csv", (3, 3, 3)),
        ("links_by_position.json", (3, 2, 2)),
        ("links_as_objects.json", (2, 1, 2)),
        ("nbsp.csv", (3, 3, 6)),
        ("r_scientific_id.csv", (4, 4, 4)),
        ("pandas_float_target.csv", (4, 3, 3)),
        ("r_na_target.csv", (5, 2, 3)),
        ("hashtag_row.txt", (5, 5, 5)),
        ("square_with_count.txt", (4, 6, 21)),
        ("r_lower_triangle.csv", (4, 4, 10)),
        ("nan_diagonal.txt", (4, 4, 10)),
        ("string_like.tsv", (3, 2, 1.4)),
        ("names.sif", (3, 3, 3)),
        ("r_write_table_numbers.txt", (4, 4, 4)),
        ("trips.csv", (3, 3, 3)),
        ("edge_index.npy", (4, 4, 4)),
        ("comment_like_size.mtx", (3, 2, 11)),
        ("long_comment.obj", (3, 3, 3)),
        ("tuple_nodes.edgelist", (3, 2, 5)),
    ],
)
def test_clear_evidence_is_read_without_a_warning(name, expected):
    graph = gc.read_graph(CASES / name)
    assert size(graph) == expected and not graph.warnings


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("edge_attr.npz", (4, 4, 4), (4, 4, 10)),
        ("street_lengths.graphml", (3, 3, 1410), (3, 3, 1 / 10 + 1 / 500 + 1 / 900)),
        ("ohms.csv", (3, 3, 2347), (3, 3, 1 / 100 + 1 / 2200 + 1 / 47)),
        ("distances.csv", (4, 6, 38), (4, 6, 2 + 2 / 9 + 1 / 10 + 1 / 8)),
        ("anticorrelated.csv", (4, 6, 3), (4, 2, 1.1)),
        ("undirected_both_orders.csv", (3, 2, 5), (3, 2, 7)),
        ("user_item.csv", (3, 3, 3), (6, 6, 6)),
        ("interactions_dash_score.txt", (4, 4, 4), (4, 4, 4)),
    ],
)
def test_a_warnings_remedy_settles_it(name, before, after):
    graph = gc.read_graph(CASES / name)
    (warning,) = graph.warnings
    mended = gc.read_graph(CASES / name, **warning.remedy)
    assert size(graph) == before and warning.label
    assert size(mended) == after and not mended.warnings


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a,b,P.Value\nx,y,0.5\ny,z,0.25\n", (3, 2, 2)),
        ("source,target,padj,score\nx,y,0.5,3\ny,z,0.25,4\n", (3, 2, 7)),
        ("source,target,score_id\nx,y,5\ny,z,6\n", (3, 2, 2)),
        ("source,target,created\nx,y,1700000001\ny,z,1700000020\n", (3, 2, 2)),
        ("source,target,lat,lon\nx,y,50.1,7.2\ny,z,50.2,7.3\n", (3, 2, 2)),
        ("source,target,day,rowid\nx,y,20200101,1\ny,z,20200102,2\n", (3, 2, 2)),
        ("1700000000.5 ann bob\n1700000020.5 bob cy\n", (3, 2, 2)),
        ('"V1" "V2"\n"1" 10 11\n"2" 11 12\n"3" 12 10\n"4" 12 13\n', (4, 4, 4)),
        ("3\n0 1 2\n1 0 4\n2 4 0\n", (3, 3, 7)),
        ("#a #b\n#b #c\nx #a\n", (4, 3, 3)),
        ("GA pp GB\nGB pd GC\nGC pp GA\n", (3, 3, 3)),
        ('{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "0", "target": 1.0}]}', (2, 1, 1)),
        ("i,j,x\n1,2,5\n2,3,6\n", (3, 2, 11)),
        ("source,target,inverse_distance\nx,y,2\ny,z,3\n", (3, 2, 5)),
        ("2024-01-01,ann,bob\n2024-01-02,bob,cy\n2024-01-03,cy,ann\n", (3, 3, 3)),
        ("1700000000123 1 2 5\n1700000000456 2 3 6\n", (3, 2, 11)),
        ("time,a,b\n20,1,2\n40,2,3\n60,3,1\n", (3, 3, 3)),
        ("person1,person2,from,to\nx,y,2020-01-01,2021-01-01\ny,z,2020-02-01,2022-01-01\n", (3, 2, 2)),
        ("start,end,weight\n1,2,5\n2,3,6\n", (3, 2, 11)),
        ("follower_id,followee_id\n1,2\n2,3\n", (3, 2, 2)),
        ("node1,node2,weight\n1,2,5\n2,1,5\n2,3,1\n3,2,1\n", (3, 2, 6)),
        ("source,target,weight\n1,2,5\n2,1,3\n", (2, 1, 5)),
        ("Source,Target,Type,Weight\n1,2,Undirected,5\n2,1,Undirected,3\n", (2, 1, 8)),
        ("*Vertices 2\n*Edges\n1 2 2\n2 1 3\n", (2, 1, 5)),
        ("*Vertices 2\n*Arcs\n1 2 2\n2 1 3\n", (2, 1, 3)),
        ("*Vertices 2\n*Arcs\n2 1 2\n*Edges\n1 2 3\n", (2, 1, 5)),
        ("graph [ edge [ source 1 target 2 weight 2 ] edge [ source 2 target 1 weight 3 ] ]", (2, 1, 5)),
        ("graph [ directed 1 edge [ source 1 target 2 weight 2 ] edge [ source 2 target 1 weight 3 ] ]", (2, 1, 3)),
        ('"from","to"\n"NA","US"\n"US",NA\nNA,"CA"\n', (3, 1, 1)),
        ("from,to\nNA,ZA\nZA,BW\n", (3, 2, 2)),
        ("4\nA\nB 1\nC 2 9\nD 3 5 6\n", (4, 6, 26)),
        ("4\n0 1 2 0\n1 0 3 0\n2 3 0 4\n0 0 4 0\n", (4, 4, 10)),
        ("nan 1 2\n1 nan 3\n2 3 nan\n", (3, 3, 6)),
        ("a b {'weight': 2, 'length': 9}\nb c {}\n", (3, 2, 3)),
        ("gene1,gene2,rho,p\nA,B,0.75,0.001\nB,C,0.5,0.02\n", (3, 2, 1.25)),
        *((f"source,target,{name}\nx,y,3\ny,z,4\n", (3, 2, 2)) for name in ("Sig.", "std_err", "week", "Frame no")),
        ("source,target,calls_week\nx,y,3\ny,z,4\n", (3, 2, 7)),
        ("start,stop,speaker,listener\n0.5,2.5,A,B\n3.0,4.5,B,C\n5,6,C,A\n", (3, 3, 3)),
        ("begin,end,from,to\n0,2,A,B\n3,4,B,C\n", (3, 2, 2)),
        *((f"{ends}\n1,2\n2,3\n3,1\n", (3, 3, 3)) for ends in ("lender,borrower", "fbus,tbus", "pre,post", "v1,v2")),
        ("1 -> 2 5\n2 -> 3 6\n", (3, 2, 11)),
        ("```csv\nfrom,to\na,b\nb,c\n```\n", (3, 2, 2)),
        ("1 pp 2\n2 pp 3\n", (3, 2, 2)),
        ("1 Alien 2\n2 Heat 1\n", (4, 2, 3)),
        ("1: 2 3\n2: 1 3\n3: 1 2\n4:\n", (4, 3, 3)),
        *((f"source,target,{name}\nx,y,3\ny,z,4\n", (3, 2, 7)) for name in ("shared_ids", "sig_count", "1/distance")),
        *((f"source,target,{name}\nx,y,3\ny,z,4\n", (3, 2, 2)) for name in ("SUID", "taxid", "dst_port", "P>|z|")),
        ("actor,recipient,start,end\nA,B,12,40\nB,C,55,61\nC,A,70,95\n", (3, 3, 3)),
        *(
            (f"source,target,{name}\nx,y,3\ny,z,4\n", (3, 2, 7))
            for name in (
                "veh/day",
                "trips_day",
                "sig_strength",
                "count_pos",
                "-log10(pvalue)",
                "NoOfTrips",
                "call_minutes",
            )
        ),
        ("start,end,x1,y1,x2,y2,weight\n1,2,0,0,0,1,1\n2,3,0,1,1,1,2\n", (3, 2, 3)),
        ("start,end,zone1,zone2\n1,2,N,S\n2,3,S,N\n3,4,N,E\n", (4, 3, 3)),
        ("start,end,speaker,listener\n0,2,A,B\n2,4,B,C\n4,5,C,A\n", (3, 3, 3)),
        ("source,target,bytes\na,b,750000123\nb,c,812345678\n", (3, 2, 1562345801)),
        ("caller,callee,n\n1974822745,1923582886,5\n1974822745,589101449,7\n1923582886,617036198,7\n", (4, 3, 19)),
        *((f"{ends}\n1,2\n2,3\n", (3, 2, 2)) for ends in ("pickup,dropoff", "PULocationID,DOLocationID")),
        ("trips,source,target\n3,a,b\n5,b,c\n", (3, 2, 8)),
        ("calls,node2,node1\n5,1,2\n4,2,3\n7,1,3\n2,3,4\n", (4, 4, 18)),
        ("1 2 4\n1 3 5\n1 4 5\n1 5 1\n1 6 2\n", (6, 5, 17)),
        ("source,target,r,g,b\nx,y,10,20,30\ny,z,40,50,60\n", (3, 2, 2)),
        ("call,caller,callee\nc1,ann,bob\nc2,bob,cy\n", (3, 2, 2)),
        ("gene1,gene2\nAB,CD\ngene1,gene2\nCD,EF\n", (3, 2, 2)),
        ('{"links": [{"source": "a", "target": "b", "properties": {"weight": 2, "source": "web"}}]}', (2, 1, 2)),
        ("ann: bob, cy\nbob: cy\n", (3, 3, 3)),
    ],
)
def test_others_of_each_kind(text, expected):
    graph = read(text)
    assert size(graph) == expected and not graph.warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("source,target\nPier,Mill\nMill,pier\n", "look alike"),
        ("source,target\n1,2\n2,NA\n3,NA\n", "missing value"),
        ("alder birch\n#cedar birch\nbirch elm\n", "for comments"),
        ("userId,movieId,rating,timestamp\n1,2,4,964982703\n2,1,5,964981247\n", "bipartite"),
        ("source,target,travel_time\nx,y,5\ny,z,6\n", "travel_time"),
        ("source,target,visits_last_year\nx,y,5\ny,z,6\n", "visits_last_year"),
        ("source,target,p\nx,y,0.01\ny,z,0.5\n", "p-values"),
        ("0 2 8\n0 3 4\n0 4 2\n1 2 8\n", "only rises"),
        ("a,b\n1,2\n2,3\n3,nan\n", "missing value"),
        ("x,y,2001\ny,z,2002\n", "years"),
        ("source,target,log_odds\nx,y,-5\ny,z,-6\n", "negative"),
        ("from,to,lender,borrower\n2001,2003,x,y\n2002,2004,y,z\n", "could be times"),
        ("source,target,edge\na,b,1\nb,c,2\nc,d,3\nd,e,4\ne,a,5\n", "row numbers"),
        ("source,target,paper\na,b,912345\nb,c,823456\nc,d,734567\nd,e,645678\ne,a,556789\n", "ids"),
        *((f"from,to,{name}\nx,y,5\ny,z,6\n", "strongest") for name in ("hops", "R (Ω)", "Shape_Leng", "rank")),
        ("km,A,B,C\nA,0,120,300\nB,120,0,200\nC,300,200,0\n", "strongest"),
        *((f"{ends}\n1,2\n2,1\n3,1\n", "bipartite") for ends in ("uid,iid", "userid,itemid", "patient,diagnosis")),
        ("196 242 3 881250949\n186 302 5 891717742\n242 51 2 880606923\n", "bipartite"),
        *((f"from,to\n{a},x\n{b},y\n", "look alike") for a, b in (("01", "1"), ("José", "Jose"), ("O’Hara", "O'Hara"))),
        ('{"nodes": [{"id": "ann"}, {"id": "bo"}], "links": [{"source": "ann", "target": "bob"}]}', "'bob'"),
        ("from,to,is_fraud\nA,B,0\nB,C,1\nC,D,0\n", "flags"),
        ("flight,origin,dest\n117,A,B\n242,B,C\n", "ids or groups"),
        ("drug,target,source\nd1,t1,ChEMBL\nd2,t1,ChEMBL\nd3,t2,KEGG\n", "database"),
        ("employee,company,from,to\nA,X,2001,2005\nB,X,2002,2003\n", "could be times"),
        ("chrom1,bin1,chrom2,bin2,count\nchr1,0,chr1,1000,5\nchr1,0,chr1,2000,3\n", "no edge"),
        *(
            (f"source,target,{name}\nx,y,0.9\ny,z,0.1\n", name)
            for name in ("jaccard_index", "total_time", "percent_id")
        ),
        ("0,1,2\n" + "".join(f"{k},{k % 12 + 1},5\n" for k in range(1, 13)), "header"),
        ("#ml data\ndata python\npython rust\n", "for comments"),
        ("source,target\na,?\nb,?\n", "missing value"),
        ("child,parent\n1,-1\n2,1\n3,1\n4,-1\n", "missing value"),
        ("source,target\na,b;c\nb,c\n", "lists others"),
        ("source,target\n1.23E+11,1.24E+11\n1.23E+11,5\n", "rounded"),
    ],
)
def test_weak_evidence_warns(text, words):
    (warning,) = read(text).warnings
    assert words in warning


@pytest.mark.parametrize(
    "text",
    [
        "1 11 12\n2 12 13\n3 13 11\n4 13 14\n5 14 11\n",
        "20 1157 1232\n20 1232 1191\n40 1191 1157\n60 1157 1232\n80 1191 1300\n",
    ],
)
def test_a_first_column_that_only_rises_is_asked_about(text):
    assert "times or row numbers" in refusal(text)
    assert read(text, columns=[1, 2]).n_nodes == 4


def test_weak_signs_never_refuse_or_displace_a_right_reading():
    assert size(read("1 0 3\n2 1 3\n3 1 3\n4 3 1\n")) == (5, 4, 10)
    assert size(read("1 0 3\n2 1 2\n3 0 1\n4 0 1\n5 2 1\n")) == (6, 5, 8)
    assert size(read("node1,node0\nnode2,node1\n")) == (3, 2, 2)
    assert size(read("0 1 3\n1 2 3\n2 3 2\n3 4 1\n")) == (5, 4, 9)
    assert size(read("0 20 30\n0 30 50\n0 40 20\n10 20 30\n10 30 20\n10 40 30\n")) == (5, 6, 180)
    assert size(read("source,target,resistance,rho\na,b,3,1.7e-8\nb,c,5,1.7e-8\n")) == (3, 2, 8)


def test_the_remedy_for_a_header_works_where_the_columns_share_no_name():
    text = "h_geocode,w_geocode\nab,cd\nef,cd\n"
    assert size(read(text, **remedies(read(text))[0])) == (3, 2, 2)


def test_so_is_a_clock_that_falls_or_starts_again():
    for times in ([80, 60, 40, 40, 20], [20, 40, 60, 20, 40]):
        text = "".join(
            f"{time} {pair}\n" for time, pair in zip(times, ["1 2", "2 3", "3 4", "1 3", "4 1"], strict=True)
        )
        assert "times or row numbers" in refusal(text)


def test_steps_in_the_range_of_the_nodes_give_themselves_away_by_their_loops():
    pairs = np.random.default_rng(0).permutation(list(nx.gnm_random_graph(60, 400, seed=0, directed=True).edges))
    text = "".join(f"{k // 8} {u} {v}\n" for k, (u, v) in enumerate(pairs))
    assert {"columns": ["1", "2"]} in remedies(read(text))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,friend1,friend2,friend3\nann,bob,cy,dee\nbob,ann,dee,cy\n", "several neighbours"),
        ("VendorID,riders,PULocationID,DOLocationID\n1,1,14,23\n2,3,23,7\n1,2,7,14\n2,1,9,7\n", "columns"),
        ("employee,company,from,to\nA,X,2001-01,2005-03\nB,X,2002-01,2003-01\n", "'employee' and 'company'"),
        ("1::1193::5::978300760\n1::661::3::978302109\n", "replace each"),
    ],
)
def test_what_cannot_be_told_is_asked(text, words):
    assert words in refusal(text)


def test_sif_may_list_several_targets_or_none():
    assert size(read("1 pp 2 3 4\n2 pd 3\n5\n", "net.sif")) == (5, 4, 4)


def test_a_sorted_list_with_whole_weights_is_not_asked_about():
    rng = np.random.default_rng(0)
    for seed in range(40):
        pairs = sorted(nx.connected_watts_strogatz_graph(8 + seed, 4, 0.3, seed=seed).edges)
        graph = read("".join(f"{u} {v} {rng.integers(1, 9)}\n" for u, v in pairs))
        assert graph.n_edges == len(pairs)
