"""The editors and views that the side bar lists below the pages, and where each stands."""

from wrenchplan_desktop.pages.network.page import NetworkPage
from wrenchplan_desktop.pages.people.page import PeoplePage
from wrenchplan_desktop.pages.plant.page import PlantPage
from wrenchplan_desktop.pages.schedule.page import SchedulePage
from wrenchplan_desktop.pages.studies.page import StudiesPage
from wrenchplan_desktop.window.side_bar import SideBar


def add_views(
    bar: SideBar,
    schedule: SchedulePage,
    network: NetworkPage,
    plant: PlantPage,
    people: PeoplePage,
    studies: StudiesPage,
) -> None:
    def show_preferences() -> None:
        studies.turn_to("sequence")
        studies.panel.show_preferences()

    def show_graph() -> None:
        studies.turn_to("assign")
        studies.panel.show_graph()

    bar.add_view("Gantt chart", "chart-timeline", schedule)
    bar.add_view("People's week", "calendar-account-outline", people, people.show_week)
    bar.add_view("PERT network", "sitemap-outline", network)
    bar.add_view("TAG tree", "file-tree-outline", plant, plant.show_tree)
    bar.add_view("Qualification matrix", "table-check", people, people.show_qualifications)
    bar.add_view("Flow", "transit-connection-variant", people, people.show_flow)
    bar.add_view("Preference table", "table-arrow-right", studies, show_preferences)
    bar.add_view("Bipartite graph", "vector-polyline", studies, show_graph)
